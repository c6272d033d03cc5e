using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>Draws series against two axes as SVG, with a legend below.</summary>
internal sealed class LinePlot
{
    // All sizes are in pixels.
    private const double Width = 560;
    private const double Height = 270;
    private const double Margin = 14;
    private const double Left = 84;
    private const double Right = Width - (2 * Margin);
    private const double Top = Margin;
    private const double Bottom = Height - 46;
    private const double LabelGap = 18;
    private const double LineHeight = 18;
    private const double LetterWidth = 9;
    private const int MaxLabelLength = 24;

    private readonly PlotAxis _x;
    private readonly PlotAxis _y;

    private LinePlot(List<(double X, double Y)> points)
    {
        _x = new PlotAxis(points.ConvertAll(point => point.X), Left, Right);
        _y = new PlotAxis(points.ConvertAll(point => point.Y), Bottom, Top);
    }

    /// <summary>Empty if there is no point to draw.</summary>
    public static string Card(
        string title,
        string xLabel,
        string yLabel,
        IReadOnlyList<PlotSeries> series,
        PlotNotes? notes = null
    )
    {
        var points = series.SelectMany(each => each.Points).Where(IsDrawn).ToList();
        if (points.Count == 0)
            return "";

        var plot = new LinePlot(points);
        notes ??= new PlotNotes();
        var xTicks = notes.XTicks ?? [.. plot._x.Ticks.Select(tick => (tick, TickLabel(tick)))];
        var svg =
            $"<svg class=\"plot\" viewBox=\"0 0 {Width} {Height}\" role=\"img\"><title>{Page.Escape(title)}</title>"
            + string.Concat(plot._y.Ticks.Select(plot.YTick))
            + string.Concat(xTicks.Select(plot.XTick))
            + string.Concat(series.Select(plot.Draw))
            + string.Concat(plot.Labels(notes))
            + $"\n{AxisTitles(xLabel, yLabel)}</svg>";
        var legend = $"<p class=\"legend\">{string.Concat(series.Select(LegendEntry))}</p>";
        return Page.Card(title, $"{svg}\n{legend}");
    }

    private static bool IsDrawn((double X, double Y) point) => double.IsFinite(point.Y);

    private static string AxisTitles(string xLabel, string yLabel) =>
        $"<text x=\"{(Left + Width) / 2}\" y=\"{Height - 5}\" text-anchor=\"middle\">{Page.Escape(xLabel)}</text>"
        + $"<text transform=\"translate(14 {Bottom / 2}) rotate(-90)\" text-anchor=\"middle\">"
        + $"{Page.Escape(yLabel)}</text>";

    private static string LegendEntry(PlotSeries series, int index)
    {
        if (series.Label.Length == 0 || !series.Points.Any(IsDrawn))
            return "";
        return $"<span>{PlotMarks.Key(series.Style, index)}{Page.Escape(series.Label)}</span>";
    }

    private static string TickLabel(double tick) =>
        Figure.Round(tick, places: 9).ToString("#,0.######", CultureInfo.InvariantCulture);

    private string XTick((double X, string Label) tick) =>
        $"<text x=\"{_x.At(tick.X)}\" y=\"{Bottom + 19}\" text-anchor=\"middle\">{tick.Label}</text>";

    private string YTick(double tick)
    {
        var y = _y.At(tick);
        var gridLine = $"<line x1=\"{Left}\" x2=\"{Right}\" y1=\"{y}\" y2=\"{y}\"/>";
        var label = $"<text x=\"{Left - 6}\" y=\"{y}\" dy=\"4\" text-anchor=\"end\">{TickLabel(tick)}</text>";
        return gridLine + label;
    }

    private string Draw(PlotSeries series, int index)
    {
        (string X, string Y)? PixelOf((double X, double Y) point) =>
            IsDrawn(point) ? (_x.At(point.X), _y.At(point.Y)) : null;
        return PlotMarks.Draw(series.Style, index, [.. series.Points.Select(PixelOf)]);
    }

    /// <summary>
    /// Each goes on the side away from the other points, if it fits, and moves until it covers no other label.
    /// </summary>
    private IEnumerable<string> Labels(PlotNotes notes)
    {
        var taken = new List<(double From, double To, double Y)>();
        foreach (var (point, name) in notes.Labels)
        {
            var text = name.Length > MaxLabelLength ? $"…{name[^MaxLabelLength..]}" : name;
            var (x, y) = (_x.Pixel(point.X), _y.Pixel(point.Y));
            var width = LetterWidth * text.Length;
            var isOnLeft = point.X <= notes.Labels.Average(label => label.Point.X);
            var isLeftOfPoint = isOnLeft ? x - LabelGap - width >= Left : x + LabelGap + width > Width;
            var from = isLeftOfPoint ? x - LabelGap - width : x + LabelGap;
            var lineStep = y < (Top + Bottom) / 2 ? LineHeight : -LineHeight;
            var pointY = y;
            y += lineStep;
            while (
                taken.Exists(other =>
                    Math.Abs(other.Y - y) < LineHeight && other.From < from + width && from < other.To
                )
            )
            {
                y += lineStep;
            }
            if (y is < Top or > Bottom)
                continue;

            taken.Add((from, from + width, y));
            var (anchorX, anchor) = isLeftOfPoint ? (from + width, "end") : (from, "start");
            yield return $"<line class=\"pointer\" x1=\"{Text.Number(x)}\" y1=\"{Text.Number(pointY)}\" "
                + $"x2=\"{Text.Number(anchorX)}\" y2=\"{Text.Number(y)}\"/>";
            yield return $"<text class=\"label\" x=\"{Text.Number(anchorX)}\" y=\"{Text.Number(y)}\" dy=\"5\" "
                + $"text-anchor=\"{anchor}\">{Page.Escape(text)}</text>";
        }
    }
}
