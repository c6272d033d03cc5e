using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Keeps the live page's items up to date with a run. The clock's thread shows it the run, and the server's threads ask
/// for the changes.
/// </summary>
internal sealed class ControlRoom
{
    private readonly Lock _lock = new();
    private readonly VersionedItems _items = new();
    private readonly IReadOnlyList<Branch> _branches;
    private readonly EventFeed _feed;
    private readonly RunningTotals _totals;

    public ControlRoom(Site site)
    {
        Diagram = new SiteDiagram(site);
        Chargers = new ChargerTiles(site);
        Charts = new LiveCharts(site);
        _branches = Circuit.Of(site.Assets)?.Branches ?? [];
        _feed = new EventFeed(site.Time, _items);
        _totals = new RunningTotals(_items);
    }

    public SiteDiagram Diagram { get; }

    public ChargerTiles Chargers { get; }

    public LiveCharts Charts { get; }

    public void Show(RunView view, bool isPaused)
    {
        lock (_lock)
        {
            var supplies = SupplyReading.AllOf(view, _branches);
            var tiles = Chargers.Show(view, _items);
            NodeReadings.Show(view, Diagram, supplies, _items);
            LiveHeadline.Show(view, supplies, tiles, _items);
            Charts.Show(view, _items);
            _feed.Show(view);
            _totals.Show(view, isPaused);
        }
    }

    /// <summary>Adds what is settled only when the run ends.</summary>
    public void End(RunRecord record)
    {
        lock (_lock)
        {
            _feed.End(record);
            _totals.End(record);
        }
    }

    public (int Version, JsonObject Items) ChangedSince(int version)
    {
        lock (_lock)
            return (_items.Version, _items.ChangedSince(version));
    }
}
