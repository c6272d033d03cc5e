using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>One bar, with any words that go under it. One that fails is only outlined.</summary>
internal sealed record PlotBar(string Label, double Value, string Note = "", bool IsFailed = false);

/// <summary>Small charts that need no script, each as a card of HTML.</summary>
internal static class Plots
{
    private const int MaxSteps = 2000;

    // A limit that is far away would squeeze the lines flat.
    private const double MaxLimitOverLargest = 3;

    /// <summary>Each plan's import from the grid. Empty for an islanded site.</summary>
    public static string Imports(IReadOnlyList<Candidate> candidates)
    {
        var connected = candidates.Where(candidate => candidate.Plan.Site.Grid is not null).ToList();
        if (connected.Count == 0)
            return "";

        var time = connected[0].Plan.Window;
        var series = connected
            .Where(candidate => candidate.Plan.Window.Step == time.Step)
            .Select(candidate => (candidate.Name, candidate.Plan.Trace.PowerKw(candidate.Plan.Site.Grid?.Id ?? "")));
        var limits = connected.ConvertAll(candidate => candidate.Plan.Site.Grid?.ImportLimitKw.Means(time) ?? []);
        var sharedLimit = limits.TrueForAll(limit => limit.SequenceEqual(limits[0])) ? limits[0] : null;
        return OverTime("Planned import", "kW", time, series, sharedLimit);
    }

    /// <summary>A long run is drawn as the means of groups of steps. A line breaks off where it is NaN.</summary>
    public static string OverTime(
        string title,
        string unit,
        TimeGrid time,
        IEnumerable<(string Label, double[] Values)> series,
        double[]? limit = null
    )
    {
        var lines = series
            .Select(each => new PlotSeries(each.Label, Staircase(each.Values, time), PlotStyle.Line))
            .ToList();
        var largest = lines.SelectMany(line => line.Points).Max(point => (double?)Math.Abs(point.Y));
        if (limit?.Min() <= MaxLimitOverLargest * largest)
            lines.Add(new PlotSeries("limit", Staircase(limit, time), PlotStyle.Limit));

        var notes = new PlotNotes { XTicks = ClockText.Ticks(time) };
        return LinePlot.Card(title, xLabel: $"time in {time.Zone.Id}", yLabel: unit, lines, notes);
    }

    /// <summary>Horizontal bars, to either side of zero.</summary>
    public static string Bars(string title, IReadOnlyList<PlotBar> bars)
    {
        var low = Math.Min(0, bars.Min(bar => bar.Value));
        var high = Math.Max(0, bars.Max(bar => bar.Value));
        var rows = bars.Select(bar => Bar(bar, low, high));
        return Page.Card(title, Page.Div("strips bars", rows));
    }

    private static List<(double Hours, double Value)> Staircase(double[] values, TimeGrid time)
    {
        var groupSteps = (time.Count / MaxSteps) + 1;
        var corners = new List<(double Hours, double Value)>();
        foreach (var (index, group) in values.Chunk(groupSteps).Index())
        {
            var firstStep = index * groupSteps;
            var mean = group.Average();
            corners.Add((firstStep * time.StepHours, mean));
            corners.Add(((firstStep + group.Length) * time.StepHours, mean));
        }

        return corners;
    }

    private static string Bar(PlotBar bar, double low, double high)
    {
        var value = bar.Value;
        string Percent(double length) => Text.Number(high > low ? 100 * length / (high - low) : 0) + "%";

        var left = Percent(Math.Min(0, value) - low);
        var width = Percent(Math.Abs(value));
        var colour = value < 0 ? Palette.Green : Palette.Blue;
        var failed = bar.IsFailed ? " failed" : "";
        var note = bar.Note.Length > 0 ? $"<span class=\"why{failed}\">{Page.Escape(bar.Note)}</span>" : "";
        var rectangle =
            $"<rect class=\"bar{failed}\" x=\"{left}\" width=\"{width}\" y=\"3\" height=\"16\" fill=\"{colour}\"/>";
        return $"<span>{Page.Escape(bar.Label)}</span>"
            + $"<svg height=\"22\" role=\"img\">{rectangle}</svg>"
            + $"<span class=\"figure\">{Figure.Show(value)}</span>{note}";
    }
}
