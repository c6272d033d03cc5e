using System.Globalization;
using GridTwin.Studies;

namespace GridTwin.Reporting;

internal enum PlotStyle
{
    Line,

    /// <summary>Dots, joined by a line.</summary>
    Joined,
    Ring,
}

internal sealed record PlotSeries(string Label, IReadOnlyList<(double X, double Y)> Points, PlotStyle Style);

/// <summary>Small charts that need no script, each as a card.</summary>
internal static class Plots
{
    private const double Width = 560;
    private const double Height = 270;
    private const double Left = 70;
    private const double Bottom = 42;
    private const double Margin = 14;
    private const int MostSteps = 2000;

    private static readonly string[] Palette =
    [
        "#3b6fe0",
        "#d1495b",
        "#2e9e5b",
        "#e5a50a",
        "#a35bd6",
        "#2aa7c9",
        "#b06a2c",
        "#7b8798",
        "#e377c2",
        "#8c9a1b",
    ];

    /// <summary>Nothing on an island.</summary>
    public static string Imports(IReadOnlyList<Candidate> candidates) =>
        candidates.Where(each => each.Plan.Site.Grid is not null).ToList() is [var first, ..] connected
            ? OverTime(
                "Planned import",
                "kW",
                first.Plan.Window,
                connected
                    .Where(each => each.Plan.Window.Step == first.Plan.Window.Step)
                    .Select(each => (each.Name, each.Plan.Trace.PowerKw(each.Plan.Site.Grid?.Id ?? "")))
            )
            : "";

    /// <summary>A long run is drawn as the means of groups of steps. A line breaks off where it is NaN.</summary>
    public static string OverTime(
        string title,
        string unit,
        TimeGrid time,
        IEnumerable<(string Label, double[] Values)> series
    )
    {
        var group = (time.Count / MostSteps) + 1;
        IEnumerable<(double, double)> Stairs(double[] values) =>
            values
                .Chunk(group)
                .SelectMany(
                    (steps, index) =>
                        new[]
                        {
                            (index * group * time.StepHours, steps.Average()),
                            (((index * group) + steps.Length) * time.StepHours, steps.Average()),
                        }
                );
        return Lines(
            title,
            $"hours from {Text.Local(time.Start, time.Zone)}",
            unit,
            [.. series.Select(each => new PlotSeries(each.Label, [.. Stairs(each.Values)], PlotStyle.Line))]
        );
    }

    public static string Lines(string title, string xLabel, string yLabel, IReadOnlyList<PlotSeries> series)
    {
        var points = series.SelectMany(each => each.Points).Where(point => double.IsFinite(point.Y)).ToList();
        if (points.Count == 0)
            return "";
        var (x, y) = (
            new Axis(points.Select(point => point.X), Left, Width - Margin),
            new Axis(points.Select(point => point.Y), Height - Bottom, Margin)
        );
        var grid = y
            .Ticks.Select(tick =>
                $"<line x1=\"{Left}\" x2=\"{Width - Margin}\" y1=\"{y.At(tick)}\" y2=\"{y.At(tick)}\"/><text x=\"{Left - 6}\" y=\"{y.At(tick)}\" dy=\"4\" text-anchor=\"end\">{Label(tick)}</text>"
            )
            .Concat(
                x.Ticks.Select(tick =>
                    $"<text x=\"{x.At(tick)}\" y=\"{Height - Bottom + 17}\" text-anchor=\"middle\">{Label(tick)}</text>"
                )
            );
        string Draw(PlotSeries each, int index)
        {
            var colour = Palette[index % Palette.Length];
            var moves = each.Points.Select(
                (point, at) =>
                    double.IsFinite(point.Y)
                        ? $"{(at > 0 && double.IsFinite(each.Points[at - 1].Y) ? 'L' : 'M')}{x.At(point.X)},{y.At(point.Y)}"
                        : ""
            );
            var line = each.Style == PlotStyle.Ring ? "" : $"<path stroke=\"{colour}\" d=\"{string.Concat(moves)}\"/>";
            var look =
                each.Style == PlotStyle.Ring
                    ? $"r=\"8\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\""
                    : $"r=\"3.5\" fill=\"{colour}\"";
            return line
                + string.Concat(
                    each.Style == PlotStyle.Line
                        ? []
                        : each.Points.Select(point => $"<circle cx=\"{x.At(point.X)}\" cy=\"{y.At(point.Y)}\" {look}/>")
                );
        }

        var legend = series.Select(
            (each, index) =>
                each.Label.Length == 0 || !each.Points.Any(point => double.IsFinite(point.Y))
                    ? ""
                    : $"<span><i style=\"background:{Palette[index % Palette.Length]}\"></i>{Page.Escape(each.Label)}</span>"
        );
        return $"""
            <div class="card"><h3>{Page.Escape(
                title
            )}</h3><svg class="plot" viewBox="0 0 {Width} {Height}" role="img"><title>{Page.Escape(
                title
            )}</title>{string.Concat(grid)}{string.Concat(series.Select(Draw))}
            <text x="{(Left + Width) / 2}" y="{Height - 5}" text-anchor="middle">{Page.Escape(
                xLabel
            )}</text><text transform="translate(12 {(Height - Bottom)
                / 2}) rotate(-90)" text-anchor="middle">{Page.Escape(yLabel)}</text></svg>
            <p class="legend">{string.Concat(legend)}</p></div>

            """;
    }

    /// <summary>Bars from zero, to either side.</summary>
    public static string Bars(string title, IReadOnlyList<(string Label, double Value)> bars)
    {
        var (low, high) = (Math.Min(0, bars.Min(bar => bar.Value)), Math.Max(0, bars.Max(bar => bar.Value)));
        string Percent(double size) => Text.Number(high > low ? 100 * size / (high - low) : 0) + "%";
        var rows = bars.Select(bar =>
            $"<span>{Page.Escape(bar.Label)}</span><svg height=\"22\" role=\"img\"><rect x=\"{Percent(Math.Min(0, bar.Value) - low)}\" width=\"{Percent(Math.Abs(bar.Value))}\" y=\"3\" height=\"16\" fill=\"{Palette[bar.Value < 0 ? 2 : 0]}\"/></svg><span class=\"figure\">{Figure.Show(bar.Value)}</span>"
        );
        return $"<div class=\"card\"><h3>{Page.Escape(title)}</h3><div class=\"strips bars\">{string.Concat(rows)}</div></div>\n";
    }

    private static string Label(double tick) =>
        (Math.Round(tick, 9) + 0.0).ToString("#,0.######", CultureInfo.InvariantCulture);

    private sealed class Axis
    {
        private readonly (double Low, double High, double From, double To) _span;

        public Axis(IEnumerable<double> values, double from, double to)
        {
            var all = values.ToList();
            var (low, high) = all.Max() - all.Min() > 1e-9 ? (all.Min(), all.Max()) : (all[0] - 1, all[0] + 1);
            var decade = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 6)));
            var step = ((double[])[1, 2, 5, 10])
                .Select(factor => factor * decade)
                .First(size => (high - low) / size <= 6.001);
            _span = (low - (0.02 * (high - low)), high + (0.02 * (high - low)), from, to);
            Ticks =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(index => (Math.Ceiling(_span.Low / step) + index) * step)
                    .Where(tick => tick <= _span.High),
            ];
        }

        public IReadOnlyList<double> Ticks { get; }

        public string At(double value) =>
            Text.Number(
                Math.Round(double.Lerp(_span.From, _span.To, (value - _span.Low) / (_span.High - _span.Low)), 1)
            );
    }
}
