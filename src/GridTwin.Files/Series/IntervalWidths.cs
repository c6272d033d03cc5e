namespace GridTwin.Files;

/// <summary>
/// Infers how long each value of a series holds. As a rule it holds until the next time. In a regular series, though,
/// a spacing that is much longer than the steady runs on both sides of it is a gap: the value then holds only for the
/// usual interval. A series may change its interval, say from hours to quarter-hours, without that being a gap.
/// </summary>
internal static class IntervalWidths
{
    // The clocks of meters wander a little, so spacings that differ by this share count as equal.
    private const double Jitter = 0.1;

    private const int MinSteadyRunLength = 4;
    private const int MinSpacingsIfRegular = 6;
    private const double MinRepeatedShareIfRegular = 0.75;
    private const double MinGapRatio = 1.5;

    /// <summary>The width in ticks of each of two or more rows.</summary>
    public static long[] Infer(List<SeriesRow> rows, bool timesMarkEnd)
    {
        // There is one spacing fewer than there are times, so the outermost is used twice.
        var widths = new long[rows.Count];
        var spacings = timesMarkEnd ? widths.AsSpan(1..) : widths.AsSpan(..^1);
        for (var index = 0; index < spacings.Length; index++)
            spacings[index] = rows[index + 1].Ticks - rows[index].Ticks;

        var runs = RunsOfEqualSpacing(spacings);
        if (IsRegular(runs, spacings.Length))
            ShortenGaps(spacings, SteadyRuns(rows, runs), timesMarkEnd);

        if (timesMarkEnd)
            widths[0] = spacings[0];
        else
            widths[^1] = spacings[^1];
        return widths;
    }

    /// <summary>
    /// The most common of some widths. It counts a run of equal ones at once, since most series are a few runs.
    /// </summary>
    public static long MostCommon(int count, Func<int, long> widthAt)
    {
        var counts = new Dictionary<long, int>();
        var start = 0;
        while (start < count)
        {
            var width = widthAt(start);
            var end = start + 1;
            while (end < count && widthAt(end) == width)
                end++;
            counts[width] = counts.GetValueOrDefault(width) + end - start;
            start = end;
        }

        return counts.MaxBy(each => each.Value).Key;
    }

    /// <summary>The runs of two or more equal spacings in a row.</summary>
    private static List<(int Start, int Length)> RunsOfEqualSpacing(Span<long> spacings)
    {
        var runs = new List<(int Start, int Length)>();
        var start = 0;
        while (start < spacings.Length)
        {
            var end = start + 1;
            while (end < spacings.Length && Math.Abs(((double)spacings[end] / spacings[start]) - 1) <= Jitter)
                end++;
            if (end - start > 1)
                runs.Add((start, end - start));
            start = end;
        }

        return runs;
    }

    private static bool IsRegular(List<(int Start, int Length)> runs, int spacingCount) =>
        spacingCount >= MinSpacingsIfRegular && runs.Sum(run => run.Length) >= MinRepeatedShareIfRegular * spacingCount;

    /// <summary>The runs that are long or have the most common spacing.</summary>
    private static List<(int Start, int Length)> SteadyRuns(List<SeriesRow> rows, List<(int Start, int Length)> runs)
    {
        long SpacingAt(int index) => rows[index + 1].Ticks - rows[index].Ticks;

        var mostCommon = MostCommon(rows.Count - 1, SpacingAt);
        return runs.FindAll(run => run.Length >= MinSteadyRunLength || SpacingAt(run.Start) == mostCommon);
    }

    /// <summary>Looks at the spacings before each steady run, and at those after the last.</summary>
    private static void ShortenGaps(Span<long> spacings, List<(int Start, int Length)> steadyRuns, bool timesMarkEnd)
    {
        long? before = null;
        var from = 0;
        foreach (var (start, length) in steadyRuns.Append((spacings.Length, 0)))
        {
            long? after = start < spacings.Length ? spacings[start] : null;
            var longest = Math.Max(before ?? 0, after ?? 0);
            for (var index = from; index < start; index++)
            {
                if (longest > 0 && spacings[index] >= longest * MinGapRatio)
                    spacings[index] = (timesMarkEnd ? after : before) ?? longest;
            }

            before = after;
            from = start + length;
        }
    }
}
