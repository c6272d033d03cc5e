using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Small charts that need no script, each as a card of HTML.</summary>
internal static class Plots
{
    private const int MaxSteps = 2000;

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
        return OverTime("Planned import", "kW", time, series);
    }

    /// <summary>A long run is drawn as the means of groups of steps. A line breaks off where it is NaN.</summary>
    public static string OverTime(
        string title,
        string unit,
        TimeGrid time,
        IEnumerable<(string Label, double[] Values)> series
    )
    {
        var lines = series.Select(each => new PlotSeries(each.Label, Staircase(each.Values, time), PlotStyle.Line));
        var xLabel = $"hours from {Text.Local(time.Start, time.Zone)}";
        return LinePlot.Card(title, xLabel, yLabel: unit, [.. lines]);
    }

    /// <summary>Horizontal bars, to either side of zero.</summary>
    public static string Bars(string title, IReadOnlyList<(string Label, double Value)> bars)
    {
        var low = Math.Min(0, bars.Min(bar => bar.Value));
        var high = Math.Max(0, bars.Max(bar => bar.Value));
        var rows = bars.Select(bar => Bar(bar.Label, bar.Value, low, high));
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

    private static string Bar(string label, double value, double low, double high)
    {
        string Percent(double length) => Text.Number(high > low ? 100 * length / (high - low) : 0) + "%";

        var left = Percent(Math.Min(0, value) - low);
        var width = Percent(Math.Abs(value));
        var colour = value < 0 ? Palette.Green : Palette.Blue;
        var rectangle = $"<rect x=\"{left}\" width=\"{width}\" y=\"3\" height=\"16\" fill=\"{colour}\"/>";
        return $"<span>{Page.Escape(label)}</span>"
            + $"<svg height=\"22\" role=\"img\">{rectangle}</svg>"
            + $"<span class=\"figure\">{Figure.Show(value)}</span>";
    }
}
