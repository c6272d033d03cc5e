using System.Text.Json.Nodes;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>
/// What <c>check</c> says of a site's wiring: the current that the chargers behind the grid connection and each panel
/// would draw if every one had a car that takes its full rating, or as much of it as its cabinet allows.
/// </summary>
internal sealed class WiringNote
{
    private readonly Circuit _circuit;
    private readonly CircuitFlows _flows;
    private readonly int[] _chargersByBranch;

    private WiringNote(Site site, Circuit circuit)
    {
        _circuit = circuit;
        _flows = new CircuitFlows(circuit);
        _chargersByBranch = new int[circuit.Branches.Count];
        var cabinets = site.Assets.OfType<Cabinet>().ToDictionary(cabinet => cabinet.Id);
        foreach (var group in site.Assets.SelectMany(ChargersOf).GroupBy(each => (each.CabinetId, each.Tap.Branch)))
        {
            var (cabinetId, branch) = group.Key;
            AddDraws(group, cabinetId is null ? null : cabinets[cabinetId]);
            foreach (var above in branch.PathToGrid())
                _chargersByBranch[above.Index] += group.Count();
        }
    }

    /// <summary>Null for a site without a voltage.</summary>
    public static WiringNote? Of(Site site) =>
        Circuit.Of(site.Assets) is { } circuit ? new WiringNote(site, circuit) : null;

    /// <summary>Such as "12 stations of 16 A on 3 phases, 2 stations of 32 A on 1 phase".</summary>
    public static string Describe(StationSet stations)
    {
        var kinds = stations
            .All.CountBy(station => (station.Levels.MaxA, Phases: station.Wiring.Phases.Count))
            .Select(kind =>
                $"{Text.Count(kind.Value, "station")} of {Text.Number(kind.Key.MaxA)} A "
                + $"on {Text.Count(kind.Key.Phases, "phase")}"
            );
        return string.Join(", ", kinds);
    }

    public JsonArray ToJson() => Json.Array(_circuit.Branches, branch => new JsonObject
        {
            ["id"] = branch.Asset.Id,
            ["parent"] = branch.Parent?.Asset.Id,
            ["limit_a"] = branch.Incomer.StatedLimitA,
            ["chargers"] = _chargersByBranch[branch.Index],
            ["full_current_a"] = Json.Array(FullCurrentsA(branch), currentA => Json.Round(currentA)),
        });

    public DisplayTable ToTable()
    {
        ResultColumn<Branch>[] columns =
        [
            new("id", "Asset", branch => branch.Asset.Id),
            new("chargers", "Chargers", branch => _chargersByBranch[branch.Index]),
            new("l1_a", "L1", branch => FullCurrentsA(branch)[0], Places: 1),
            new("l2_a", "L2", branch => FullCurrentsA(branch)[1], Places: 1),
            new("l3_a", "L3", branch => FullCurrentsA(branch)[2], Places: 1),
            new("limit_a", "Limit A", branch => branch.Incomer.StatedLimitA, Places: 1),
            new("percent", "Of limit %", PercentOfLimit, Places: 0),
        ];
        const string Title = "Currents with every charger at its rating (A)";
        const string Note =
            "Chargers at a cabinet take no more than it allows. "
            + "Other loads, and chargers behind a converter, come on top of this.";
        var withChargers = _circuit.Branches.Where(branch => _chargersByBranch[branch.Index] > 0);
        return ResultTable.Of("panels", Title, withChargers, columns, Note).Display;
    }

    private object? PercentOfLimit(Branch branch) => 100 * FullCurrentsA(branch).Max() / branch.Incomer.StatedLimitA;

    private double[] FullCurrentsA(Branch branch) =>
        [.. _flows.CurrentsIn(branch).Phasors.Select(current => current.Magnitude)];

    /// <summary>Those behind a converter have no tap, and are left out.</summary>
    private IEnumerable<Charger> ChargersOf(Asset asset)
    {
        Charger? At(Tap? tap, double ratingKw, int number = 0) =>
            tap is null ? null : new Charger(asset, tap, ratingKw, asset.CabinetAt(number));

        var chargers = asset switch
        {
            CarPark { Hardware.Stations: { } stations } park => stations.All.Select(station =>
                At(_circuit.TapOf(park, station, phases: null), stations.RatingKwOf(station))
            ),
            CarPark { Hardware: var hardware } => Enumerable
                .Range(0, hardware.Chargers)
                .Select(number => At(_circuit.TapOf(asset), hardware.Charging.ChargeKw, number)),
            Vehicle vehicle => [At(_circuit.TapOf(asset), vehicle.Charging.ChargeKw)],
            _ => [],
        };
        return chargers.OfType<Charger>();
    }

    /// <summary>The strongest chargers get a cabinet's plugs, and share its power in proportion.</summary>
    private void AddDraws(IEnumerable<Charger> chargers, Cabinet? cabinet)
    {
        var connected = chargers.OrderByDescending(each => each.RatingKw).Take(cabinet?.Plugs ?? int.MaxValue).ToList();
        var totalKw = connected.Sum(each => each.RatingKw);
        var share = totalKw > cabinet?.LimitKw ? cabinet.LimitKw / totalKw : 1;
        foreach (var charger in connected)
            _flows.ChangeDraw(charger.Tap, fromKw: 0, charger.Owner.BusKw(share * charger.RatingKw));
    }

    private sealed record Charger(Asset Owner, Tap Tap, double RatingKw, string? CabinetId);
}
