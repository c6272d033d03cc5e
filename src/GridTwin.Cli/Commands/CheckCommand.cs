using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Reporting;

namespace GridTwin.Cli;

internal static class CheckCommand
{
    public static Command Create() =>
        TwinCommand.Create(
            "check",
            "Report every problem in a twin and its data files.",
            "gridtwin check site.yaml",
            [],
            call => Task.FromResult(Run(call)),
            CaseUse.OneAndAll
        );

    private static int Run(Invocation call)
    {
        var site = call.Loaded.Twin.Expected;
        var time = site.Time;
        call.Terminal.Document(
            new()
            {
                ["format"] = Summary.Format,
                ["status"] = "ok",
                ["twin"] = site.Name,
                ["start"] = Text.Utc(time.Start),
                ["end"] = Text.Utc(time.End),
                ["steps"] = time.Count,
                ["assets"] = new JsonObject(
                    site.Assets.Select(asset => KeyValuePair.Create(asset.Id, (JsonNode?)asset.Type))
                ),
                ["cases"] = Json.Array(call.Loaded.Cases, each => each.Name),
                ["problems"] = Terminal.ToJson(call.Loaded.Warnings),
            }
        );

        call.Terminal.Say(
            $"{call.TwinPath} is valid{(call.Loaded.Warnings.Count > 0 ? $", with {Text.Count(call.Loaded.Warnings.Count, "warning")}" : "")}."
        );
        call.Terminal.Say(
            $"{site.Name}: {Text.Count(time.Count, "step")} of {Text.Span(time.Step)}, {Text.Local(time.Start, time.Zone)} to {Text.Local(time.End, time.Zone)} ({time.Zone.Id})"
        );
        foreach (var asset in site.Assets)
            call.Terminal.Say($"  {asset.Id} ({asset.Type}){Detail(asset, site)}");
        if (call.Loaded.Cases.Count > 0)
            call.Terminal.Say($"Cases: {string.Join(", ", call.Loaded.Cases.Select(each => each.Name))}");
        return ExitCode.Done;
    }

    // Totals show at a glance whether a file was read in the right unit.
    private static string Detail(Asset asset, Site site)
    {
        var time = site.Time;
        string Energy(Profile kw) =>
            $": {Figure.Show(kw.Means(time).Sum() * time.StepHours)} kWh, at most {Figure.Show(kw.Means(time).Max())} kW";
        return asset switch
        {
            Grid grid =>
                $": buy price {Text.Number(grid.BuyPrice.Means(time).Min())} to {Text.Number(grid.BuyPrice.Means(time).Max())} per kWh",
            Load load => Energy(load.DemandKw),
            Vehicle vehicle =>
                $": {Text.Count(vehicle.Trips.Count, "trip")} taking {Figure.Show(vehicle.Trips.Sum(trip => trip.EnergyKwh))} kWh",
            Converter converter => $": from {new Network(site.Assets).BusOf(converter)} to {converter.To}",
            Renewable source => Energy(source.AvailableKw(site.Weather)),
            CarPark { Pattern: null } park =>
                $": {Text.Count(park.ArrivingIn(time).Count(), "session")} asking {Figure.Show(park.ArrivingIn(time).Sum(session => session.NeededKwh))} kWh",
            CarPark => ": sessions are drawn from the seed",
            _ => "",
        };
    }
}
