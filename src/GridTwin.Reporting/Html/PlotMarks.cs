using System.Text;

namespace GridTwin.Reporting;

/// <summary>Draws a series as SVG. Each differs from the others in shape or dashes, and not only in colour.</summary>
internal static class PlotMarks
{
    private const string Bad = "var(--bad)";
    private const string Good = "var(--good)";
    private const string Soft = "var(--soft)";
    private const string LimitDashes = "7 4";

    private static readonly string[] Dashes = ["none", "9 3", "2 3", "9 3 2 3"];

    /// <summary>The marks of one series.</summary>
    /// <param name="style">How it is drawn.</param>
    /// <param name="index">The series' place in its plot.</param>
    /// <param name="pixels">Null where the line breaks off.</param>
    public static string Draw(PlotStyle style, int index, IReadOnlyList<(string X, string Y)?> pixels)
    {
        var colour = Palette.At(index);
        var dashes = Dashes[index % Dashes.Length];
        var points = pixels.OfType<(string X, string Y)>();
        return style switch
        {
            PlotStyle.Ring => Circles(points, $"r=\"10\" fill=\"none\" stroke=\"{Good}\" stroke-width=\"2.5\""),
            PlotStyle.Dot => Circles(points, $"r=\"5\" fill=\"{Palette.Blue}\""),
            PlotStyle.Cross => string.Concat(points.Select(Cross)),
            PlotStyle.Whisker => Line(pixels, Soft, Dashes[0]),
            PlotStyle.Limit => Line(pixels, Bad, LimitDashes),
            PlotStyle.Joined => Line(pixels, colour, dashes) + Circles(points, $"r=\"3.5\" fill=\"{colour}\""),
            _ => Line(pixels, colour, dashes),
        };
    }

    /// <summary>A small picture of the series, for a legend.</summary>
    public static string Key(PlotStyle style, int index)
    {
        var isPoint = style is PlotStyle.Ring or PlotStyle.Dot or PlotStyle.Cross;
        (string X, string Y)?[] pixels = isPoint ? [("16", "12")] : [("4", "12"), ("28", "12")];
        return $"<svg class=\"key\" width=\"32\" height=\"24\" aria-hidden=\"true\">{Draw(style, index, pixels)}</svg>";
    }

    private static string Cross((string X, string Y) point) =>
        $"<path class=\"cross\" stroke=\"{Bad}\" d=\"M{point.X},{point.Y}m-6,-6l12,12m0,-12l-12,12\"/>";

    private static string Circles(IEnumerable<(string X, string Y)> points, string attributes) =>
        string.Concat(points.Select(point => $"<circle cx=\"{point.X}\" cy=\"{point.Y}\" {attributes}/>"));

    private static string Line(IEnumerable<(string X, string Y)?> pixels, string colour, string dashes)
    {
        var path = new StringBuilder();
        var isPenDown = false;
        foreach (var pixel in pixels)
        {
            if (pixel is var (x, y))
                path.Append(isPenDown ? 'L' : 'M').Append(x).Append(',').Append(y);
            isPenDown = pixel is not null;
        }

        var stroke = $"stroke=\"{colour}\" stroke-width=\"1.6\" stroke-dasharray=\"{dashes}\"";
        return $"<path {stroke} fill=\"none\" d=\"{path}\"/>";
    }
}
