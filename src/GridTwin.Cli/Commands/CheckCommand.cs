using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary><c>gridtwin check</c> summarises a valid twin. Loading it has already reported any errors.</summary>
internal static class CheckCommand
{
    public static Command Create() =>
        TwinCommand.Create(
            "check",
            description: "Report every problem in a twin and its data files.",
            example: "gridtwin check site.yaml",
            options: [],
            RunAsync,
            CaseUse.OneAndAll
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var (site, averaged, wiring) = await Interruptible
            .Run(() => Examine(call.Loaded.Twin), call.Cancellation)
            .ConfigureAwait(false);
        call.Terminal.PrintJson(ToJson(call.Loaded, averaged, wiring));
        Show(call.Terminal, call.TwinPath, call.Loaded);
        if (wiring is not null)
            call.Terminal.Show(wiring.ToTable());
        foreach (var line in TariffNotes.Of(site).Concat(AveragingNote.Lines(site, averaged)))
            call.Terminal.Say(line);
        return ExitCode.Done;
    }

    private static (Site Site, List<AveragedInput> Averaged, WiringNote? Wiring) Examine(Twin twin)
    {
        var site = World.Draw(twin, twin.Seed).Expected;
        return (site, AveragedInputs.Of(site), WiringNote.Of(site));
    }

    private static JsonObject ToJson(LoadedTwin loaded, List<AveragedInput> averaged, WiringNote? wiring)
    {
        var site = loaded.Twin.Expected;
        var assetTypes = site.Assets.Select(asset => KeyValuePair.Create(asset.Id, (JsonNode?)asset.Type));
        return new JsonObject
        {
            ["format"] = Summary.Format,
            ["status"] = "ok",
            ["twin"] = site.Name,
            ["start"] = Text.Utc(site.Time.Start),
            ["end"] = Text.Utc(site.Time.End),
            ["steps"] = site.Time.Count,
            ["assets"] = new JsonObject(assetTypes),
            ["panels"] = wiring?.ToJson() ?? [],
            ["cases"] = Json.Array(loaded.Cases, twinCase => twinCase.Name),
            ["averaged_inputs"] = AveragingNote.ToJson(averaged),
            ["tariff_notes"] = Json.Array(TariffNotes.Of(site), note => note),
            ["problems"] = Terminal.ToJson(loaded.Warnings),
        };
    }

    private static void Show(Terminal terminal, string path, LoadedTwin loaded)
    {
        var warnings = loaded.Warnings.Count > 0 ? $", with {Text.Count(loaded.Warnings.Count, "warning")}" : "";
        terminal.Say($"{path} is valid{warnings}.");

        var site = loaded.Twin.Expected;
        var time = site.Time;
        var steps = $"{Text.Count(time.Count, "step")} of {Text.Span(time.Step)}";
        var period = $"{Text.Local(time.Start, time.Zone)} to {Text.Local(time.End, time.Zone)}";
        terminal.Say($"{site.Name}: {steps}, {period} ({time.Zone.Id})");

        foreach (var asset in site.Assets)
        {
            var detail = Describe(asset, site) is { } text ? $": {text}" : "";
            terminal.Say($"  {asset.Id} ({asset.Type}){detail}");
        }

        if (loaded.Cases.Count > 0)
            terminal.Say($"Cases: {string.Join(", ", loaded.Cases.Select(twinCase => twinCase.Name))}");
    }

    // Totals show at a glance whether a file was read in the right unit.
    private static string? Describe(Asset asset, Site site) =>
        asset switch
        {
            Grid { VoltageV: { } voltageV, Incomer: { } incomer } grid =>
                $"{Text.Number(voltageV)} V, {DescribeLimits(incomer)}; {DescribePrice(grid.BuyPrice, site.Time)}",
            Panel panel => $"from {panel.Bus ?? MainBusOf(site)} to {panel.To}, {DescribeLimits(panel.Incomer)}",
            Grid grid => DescribePrice(grid.BuyPrice, site.Time),
            Load load => DescribePower(load.DemandKw, site.Time),
            Cabinet cabinet => $"shared by {Text.Count(cabinet.PlacesAmong(site.Assets), "charger")}",
            Vehicle vehicle => DescribeTrips(vehicle),
            Converter converter => $"from {new Network(site.Assets).BusOf(converter)} to {converter.To}",
            Renewable source => DescribePower(source.AvailableKw(site.Weather), site.Time),
            CarPark { Hardware.Stations: { } stations } park =>
                $"{WiringNote.Describe(stations)}; {DescribeSessions(park, site.Time)}",
            CarPark park => DescribeSessions(park, site.Time),
            _ => null,
        };

    private static string MainBusOf(Site site) => site.Grid?.Bus ?? Network.DefaultBus;

    private static string DescribeLimits(Incomer incomer)
    {
        var current = incomer.StatedLimitA is { } limitA
            ? $"{Text.Number(limitA)} A on each line"
            : "no limit on current";
        var hasUnbalanceLimit = double.IsFinite(incomer.UnbalanceLimitA);
        return hasUnbalanceLimit ? $"{current}, {Text.Number(incomer.UnbalanceLimitA)} A of unbalance" : current;
    }

    private static string DescribePrice(Profile price, TimeGrid time)
    {
        var prices = price.Means(time);
        return $"buy price {Text.Number(prices.Min())} to {Text.Number(prices.Max())} per kWh";
    }

    private static string DescribePower(Profile power, TimeGrid time)
    {
        var powersKw = power.Means(time);
        var energyKwh = powersKw.Sum() * time.StepHours;
        return $"{Figure.Show(energyKwh)} kWh, at most {Figure.Show(powersKw.Max())} kW";
    }

    private static string DescribeTrips(Vehicle vehicle)
    {
        var energyKwh = vehicle.Trips.Sum(trip => trip.EnergyKwh);
        return $"{Text.Count(vehicle.Trips.Count, "trip")} taking {Figure.Show(energyKwh)} kWh";
    }

    private static string DescribeSessions(CarPark park, TimeGrid time)
    {
        if (park.Pattern is not null)
            return "sessions are drawn at random";

        var sessions = park.ArrivingIn(time).ToList();
        var neededKwh = sessions.Sum(session => session.NeededKwh);
        return $"{Text.Count(sessions.Count, "session")} asking {Figure.Show(neededKwh)} kWh";
    }
}
