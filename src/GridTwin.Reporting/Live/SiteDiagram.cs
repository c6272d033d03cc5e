namespace GridTwin.Reporting;

/// <summary>One symbol of the one-line diagram, and all on the bus that it supplies.</summary>
/// <param name="Key">It names the node's reading.</param>
/// <param name="Name">An asset's id, or that of a fleet.</param>
/// <param name="Type">The <c>type</c> in the twin file.</param>
/// <param name="Children">Empty unless it supplies a bus.</param>
internal sealed record DiagramNode(string Key, string Name, string Type, IReadOnlyList<DiagramNode> Children);

/// <summary>
/// The site as a tree, from each source of supply outwards. A car park appears on every bus on which it has stations,
/// and the vehicles of a fleet on one bus appear as one.
/// </summary>
internal sealed class SiteDiagram
{
    private readonly Network _network;
    private readonly ILookup<string, Asset> _assetsByBus;
    private readonly HashSet<string> _drawnBuses = [];

    public SiteDiagram(Site site)
    {
        _network = new Network(site.Assets);
        var sources = site.Assets.Where(asset => asset is Grid or Gas).OrderBy(asset => asset is Gas).ToList();
        _assetsByBus = site
            .Assets.Where(asset => asset is not (Grid or Gas))
            .SelectMany(asset => BusesOf(asset).Select(bus => (Bus: bus, Asset: asset)))
            .ToLookup(entry => entry.Bus, entry => entry.Asset);

        DiagramNode[] island = site.Grid is null ? [new("", "No grid", "island", NodesOn(_network.MainBus))] : [];
        Roots = [.. island, .. sources.Select(source => NodeOf(source, BusOf(source)))];
    }

    public IReadOnlyList<DiagramNode> Roots { get; }

    /// <summary>The key of the node that shows an asset, or the car at one of its chargers.</summary>
    public string KeyOf(Asset asset, int charger = 0) => KeyOf(asset, BusOf(asset, charger));

    /// <summary>One for each bus on which it appears.</summary>
    public IEnumerable<string> KeysOf(Asset asset) => BusesOf(asset).Select(bus => KeyOf(asset, bus));

    private static string KeyOf(Asset asset, string bus) => $"{NameOf(asset)}/{bus}";

    private static string NameOf(Asset asset) => (asset as Vehicle)?.FleetId ?? asset.Id;

    /// <summary>What lies along cables is drawn on the bus from which they lead on.</summary>
    private string BusOf(Asset asset, int charger = 0)
    {
        var bus = (asset as CarPark)?.Hardware.Stations?.All[charger].Bus ?? asset.Bus ?? _network.MainBus;
        return _network.Circuit?.BranchOf(bus) is { } branch ? SuppliedBusOf(branch.Asset) ?? bus : bus;
    }

    private IEnumerable<string> BusesOf(Asset asset)
    {
        var places = (asset as CarPark)?.Hardware.Stations?.All.Count ?? 1;
        return Enumerable.Range(0, places).Select(charger => BusOf(asset, charger)).Distinct();
    }

    private List<DiagramNode> NodesOn(string bus)
    {
        if (!_drawnBuses.Add(bus))
            return [];

        // What supplies another bus comes last, so that each bus's own assets stay together.
        var assets = _assetsByBus[bus].DistinctBy(NameOf).OrderBy(asset => SuppliedBusOf(asset) is not null);
        return [.. assets.Select(asset => NodeOf(asset, bus))];
    }

    private DiagramNode NodeOf(Asset asset, string bus)
    {
        var children = SuppliedBusOf(asset) is { } supplied ? NodesOn(supplied) : [];
        return new DiagramNode(KeyOf(asset, bus), NameOf(asset), asset.Type, children);
    }

    private string? SuppliedBusOf(Asset asset) =>
        asset switch
        {
            Grid => _network.MainBus,
            Panel panel => panel.To,
            Feeder feeder when _network.IsSlack(feeder) => feeder.To,
            _ => null,
        };
}
