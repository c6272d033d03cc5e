namespace GridTwin.Reporting;

/// <summary>One series of a <see cref="LinePlot"/>. Its line breaks off where a Y is NaN.</summary>
internal sealed record PlotSeries(string Label, IReadOnlyList<(double X, double Y)> Points, PlotStyle Style);

/// <summary>The words on a <see cref="LinePlot"/> that do not follow from its series.</summary>
internal sealed record PlotNotes
{
    /// <summary>Null for ticks at round numbers.</summary>
    public IReadOnlyList<(double X, string Label)>? XTicks { get; init; }

    /// <summary>Each is written beside its point.</summary>
    public IReadOnlyList<((double X, double Y) Point, string Text)> Labels { get; init; } = [];
}

internal enum PlotStyle
{
    Line,

    /// <summary>Dots, joined by a line.</summary>
    Joined,

    /// <summary>A ring around each point, to mark it as chosen.</summary>
    Ring,

    Dot,

    /// <summary>A cross on each point, to mark it as failed.</summary>
    Cross,

    /// <summary>A faint line, for a confidence interval.</summary>
    Whisker,

    /// <summary>A dashed line that is not to be exceeded.</summary>
    Limit,
}
