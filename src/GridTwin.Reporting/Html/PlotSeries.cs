namespace GridTwin.Reporting;

/// <summary>One series of a <see cref="LinePlot"/>. Its line breaks off where a Y is NaN.</summary>
internal sealed record PlotSeries(string Label, IReadOnlyList<(double X, double Y)> Points, PlotStyle Style);

internal enum PlotStyle
{
    Line,

    /// <summary>Dots, joined by a line.</summary>
    Joined,

    /// <summary>A ring around each point, to mark it.</summary>
    Ring,
}
