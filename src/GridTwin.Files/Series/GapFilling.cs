namespace GridTwin.Files;

internal enum FillMethod
{
    HoldLast,
    Interpolate,
    Zero,
}

/// <summary>Which gaps in a series are filled, and how, as <c>fill_gaps</c> and <c>fill_with</c> say.</summary>
internal sealed record GapFilling(Duration MaxGap, FillMethod Method)
{
    private const int MaxInterpolatedValues = 10_000;

    private static readonly (string Word, FillMethod Value)[] Methods =
    [
        ("last", FillMethod.HoldLast),
        ("line", FillMethod.Interpolate),
        ("zero", FillMethod.Zero),
    ];

    /// <summary>What happens to a gap, as a clause for a warning.</summary>
    public string Description =>
        Method switch
        {
            FillMethod.Zero => "it counts as 0",
            FillMethod.Interpolate => "it is filled by linear interpolation",
            _ => "the previous value is held",
        };

    public static GapFilling Read(Section section)
    {
        var maxGap = section.DurationOrZero("fill_gaps");
        var method = section.Optional("fill_with")?.AsChoice(Methods) ?? FillMethod.HoldLast;
        return new GapFilling(maxGap, method);
    }

    public bool Fills(SeriesInterval before, SeriesInterval after) => after.Start - before.End <= MaxGap;

    /// <summary>The values within a gap, in the twin's unit. Holding the last value needs none.</summary>
    public IEnumerable<(Instant Start, double Value)> ValuesBetween(
        SeriesInterval before,
        SeriesInterval after,
        Unit unit
    ) =>
        Method switch
        {
            FillMethod.Zero => [(before.End, 0)],
            FillMethod.Interpolate => Interpolate(before, after, unit),
            _ => [],
        };

    private static IEnumerable<(Instant Start, double Value)> Interpolate(
        SeriesInterval before,
        SeriesInterval after,
        Unit unit
    )
    {
        var gap = after.Start - before.End;
        var count = (int)Math.Clamp(Math.Round(gap / before.Width), 1, MaxInterpolatedValues);
        var from = unit.Convert(before.Value, before.Width);
        var to = unit.Convert(after.Value, after.Width);
        for (var index = 0; index < count; index++)
        {
            var start = before.End + (gap * index / count);
            yield return (start, double.Lerp(from, to, (index + 1.0) / (count + 1)));
        }
    }
}
