using System.Globalization;
using System.Text;

namespace GridTwin.Reporting;

/// <summary>Draws series against two axes as SVG, with a legend below.</summary>
internal sealed class LinePlot
{
    // All sizes are in pixels.
    private const double Width = 560;
    private const double Height = 270;
    private const double Margin = 14;
    private const double Left = 70;
    private const double Right = Width - Margin;
    private const double Top = Margin;
    private const double Bottom = Height - 42;

    private readonly PlotAxis _x;
    private readonly PlotAxis _y;

    private LinePlot(List<(double X, double Y)> points)
    {
        _x = new PlotAxis(points.ConvertAll(point => point.X), Left, Right);
        _y = new PlotAxis(points.ConvertAll(point => point.Y), Bottom, Top);
    }

    /// <summary>Empty if there is no point to draw.</summary>
    public static string Card(string title, string xLabel, string yLabel, IReadOnlyList<PlotSeries> series)
    {
        var points = series.SelectMany(each => each.Points).Where(IsDrawn).ToList();
        if (points.Count == 0)
            return "";

        var plot = new LinePlot(points);
        var svg =
            $"<svg class=\"plot\" viewBox=\"0 0 {Width} {Height}\" role=\"img\"><title>{Page.Escape(title)}</title>"
            + string.Concat(plot._y.Ticks.Select(plot.YTick))
            + string.Concat(plot._x.Ticks.Select(plot.XTick))
            + string.Concat(series.Select(plot.Draw))
            + $"\n{AxisTitles(xLabel, yLabel)}</svg>";
        var legend = $"<p class=\"legend\">{string.Concat(series.Select(LegendEntry))}</p>";
        return Page.Card(title, $"{svg}\n{legend}");
    }

    private static bool IsDrawn((double X, double Y) point) => double.IsFinite(point.Y);

    private static string AxisTitles(string xLabel, string yLabel) =>
        $"<text x=\"{(Left + Width) / 2}\" y=\"{Height - 5}\" text-anchor=\"middle\">{Page.Escape(xLabel)}</text>"
        + $"<text transform=\"translate(12 {Bottom / 2}) rotate(-90)\" text-anchor=\"middle\">"
        + $"{Page.Escape(yLabel)}</text>";

    private static string LegendEntry(PlotSeries series, int index)
    {
        if (series.Label.Length == 0 || !series.Points.Any(IsDrawn))
            return "";
        return $"<span><i style=\"background:{Palette.At(index)}\"></i>{Page.Escape(series.Label)}</span>";
    }

    private static string TickLabel(double tick) =>
        Figure.Round(tick, places: 9).ToString("#,0.######", CultureInfo.InvariantCulture);

    private string XTick(double tick) =>
        $"<text x=\"{_x.At(tick)}\" y=\"{Bottom + 17}\" text-anchor=\"middle\">{TickLabel(tick)}</text>";

    private string YTick(double tick)
    {
        var y = _y.At(tick);
        var gridLine = $"<line x1=\"{Left}\" x2=\"{Right}\" y1=\"{y}\" y2=\"{y}\"/>";
        var label = $"<text x=\"{Left - 6}\" y=\"{y}\" dy=\"4\" text-anchor=\"end\">{TickLabel(tick)}</text>";
        return gridLine + label;
    }

    private string Draw(PlotSeries series, int index)
    {
        var colour = Palette.At(index);
        return series.Style switch
        {
            PlotStyle.Ring => Circles(series, $"r=\"8\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\""),
            PlotStyle.Joined => Line(series, colour) + Circles(series, $"r=\"3.5\" fill=\"{colour}\""),
            _ => Line(series, colour),
        };
    }

    private string Line(PlotSeries series, string colour)
    {
        var path = new StringBuilder();
        var isPenDown = false;
        foreach (var point in series.Points)
        {
            if (IsDrawn(point))
                path.Append(isPenDown ? 'L' : 'M').Append(_x.At(point.X)).Append(',').Append(_y.At(point.Y));
            isPenDown = IsDrawn(point);
        }

        return $"<path stroke=\"{colour}\" d=\"{path}\"/>";
    }

    private string Circles(PlotSeries series, string attributes) =>
        string.Concat(
            series.Points.Select(point => $"<circle cx=\"{_x.At(point.X)}\" cy=\"{_y.At(point.Y)}\" {attributes}/>")
        );
}
