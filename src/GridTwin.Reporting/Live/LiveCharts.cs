using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// The charts of the live page: the steps just past, and the plan for those ahead. They cover a window that moves with
/// the run, so neither they nor a page that is opened late get slower.
/// </summary>
internal sealed class LiveCharts
{
    private const string Group = "steps";
    private const int MinStepsEachWay = 12;
    private const int MaxStepsEachWay = 144;

    private readonly TimeGrid _time;
    private readonly int _stepsEachWay;
    private readonly List<Chart> _charts;
    private int _firstStep;

    public LiveCharts(Site site)
    {
        _time = site.Time;
        _stepsEachWay = Math.Clamp(_time.StepsToCover(Duration.FromDays(1)), MinStepsEachWay, MaxStepsEachWay);
        _charts = [.. ChartsOf(site)];
    }

    /// <summary>A step's values are in the order of these charts' lines.</summary>
    public JsonArray Layout() =>
        Json.Array(_charts, chart => new JsonObject
        {
            ["title"] = chart.Title,
            ["lines"] = Json.Array(chart.Lines, line => line.Kind),
        });

    public void Show(RunView view, VersionedItems items)
    {
        var count = Math.Min(_time.Count, 2 * _stepsEachWay);
        var firstStep = Math.Clamp(view.CompleteSteps - _stepsEachWay, 0, _time.Count - count);
        for (var old = _firstStep; old < Math.Min(firstStep, _firstStep + count); old++)
            items.Forget(Group, $"{old}");
        _firstStep = firstStep;

        foreach (var step in Enumerable.Range(firstStep, count))
        {
            var values = _charts.SelectMany(chart => chart.Lines).Select(line => line.ValueAt(view, step));
            var item = new
            {
                Date = LiveClock.Format(_time.At(step), _time.Zone, "d MMM"),
                Clock = LiveClock.Format(_time.At(step), _time.Zone, "HH:mm"),
                Values = values.Select(value => value is { } number ? Figure.Round(number, 3) : value),
            };
            items.Put(Group, $"{step}", item);
        }

        var window = new
        {
            First = firstStep,
            Count = count,
            Now = Math.Round((view.Now - _time.Start) / _time.Step, 2),
            HasPlan = view.Plan is not null,
        };
        items.Put("top", "window", window);
    }

    private static IEnumerable<Chart> ChartsOf(Site site)
    {
        var perHour = 1 / site.Time.StepHours;
        List<string> IdsOf(Func<Asset, bool> counts) => [.. site.Assets.Where(counts).Select(asset => asset.Id)];

        if (site.Grid is { } grid)
        {
            var limit = new Line("limit", (view, step) => MeanOf(view, step, actual => actual.ImportLimitKw));
            yield return new Chart("Grid import, kW", [.. SumOf([grid.Id], Quantity.EnergyKwh, perHour), limit]);
        }

        if (IdsOf(asset => asset is CarPark or Vehicle) is [_, ..] chargers)
            yield return new Chart("Charging, kW", SumOf(chargers, Quantity.EnergyKwh, perHour));
        if (IdsOf(asset => asset is Battery and not Vehicle) is [_, ..] batteries)
            yield return new Chart("Stored in batteries, kWh", SumOf(batteries, Quantity.StoredKwh, factor: 1));
        if (IdsOf(asset => asset is Generator or Renewable) is [_, ..] sources)
            yield return new Chart("Generation, kW", SumOf(sources, Quantity.EnergyKwh, perHour));
        if (site.Grid is not null)
        {
            var price = new Line("price", (view, step) => MeanOf(view, step, actual => actual.BuyPrice));
            yield return new Chart($"Price, {site.Currency} per kWh", [price]);
        }
    }

    /// <summary>Null where the profile is infinite, as a limit may be.</summary>
    private static double? MeanOf(RunView view, int step, Func<Grid, Profile> profileOf)
    {
        var time = view.Site.Time;
        var mean = profileOf(view.Site.Grid!).Mean(time.At(step), time.At(step + 1));
        return double.IsFinite(mean) ? mean : null;
    }

    private static Line[] SumOf(List<string> assetIds, Quantity quantity, double factor)
    {
        double Sum(Trace trace, int step) => factor * assetIds.Sum(id => trace[id].Find(quantity)?[step] ?? 0);
        double? Realised(RunView view, int step) => step < view.CompleteSteps ? Sum(view.Realised, step) : null;
        double? Planned(RunView view, int step) =>
            view.Plan is var (trace, until) && view.Site.Time.At(step) < until ? Sum(trace, step) : null;

        return [new Line("realised", Realised), new Line("planned", Planned)];
    }

    private sealed record Chart(string Title, IReadOnlyList<Line> Lines);

    private sealed record Line(string Kind, Func<RunView, int, double?> ValueAt);
}
