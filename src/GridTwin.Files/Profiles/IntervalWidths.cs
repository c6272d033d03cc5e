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

    public static Duration[] Infer(List<Instant> times, bool timesMarkEnd, Duration singleRowWidth)
    {
        if (times.Count < 2)
            return [singleRowWidth];

        Duration[] spacings = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        var runs = RunsOfEqualSpacing(spacings);
        if (IsRegular(runs, spacings.Length))
            ShortenGaps(spacings, SteadySpacings(spacings, runs), timesMarkEnd);

        // There is one spacing fewer than there are times, so the outermost is used twice.
        return timesMarkEnd ? [spacings[0], .. spacings] : [.. spacings, spacings[^1]];
    }

    /// <summary>The runs of two or more equal spacings in a row.</summary>
    private static List<(int Start, int Length)> RunsOfEqualSpacing(Duration[] spacings)
    {
        var runs = new List<(int Start, int Length)>();
        var start = 0;
        while (start < spacings.Length)
        {
            var end = start + 1;
            while (end < spacings.Length && Math.Abs((spacings[end] / spacings[start]) - 1) <= Jitter)
                end++;
            if (end - start > 1)
                runs.Add((start, end - start));
            start = end;
        }

        return runs;
    }

    private static bool IsRegular(List<(int Start, int Length)> runs, int spacingCount) =>
        spacingCount >= MinSpacingsIfRegular && runs.Sum(run => run.Length) >= MinRepeatedShareIfRegular * spacingCount;

    /// <summary>The spacing within runs that are long or have the most common spacing, and null elsewhere.</summary>
    private static Duration?[] SteadySpacings(Duration[] spacings, List<(int Start, int Length)> runs)
    {
        var mostCommon = spacings.CountBy(spacing => spacing).MaxBy(group => group.Value).Key;
        var steady = new Duration?[spacings.Length];
        foreach (var (start, length) in runs)
        {
            if (length >= MinSteadyRunLength || spacings[start] == mostCommon)
                Array.Fill(steady, spacings[start], start, length);
        }

        return steady;
    }

    private static void ShortenGaps(Duration[] spacings, Duration?[] steady, bool timesMarkEnd)
    {
        var before = FillForward(steady);
        var after = FillForward(Enumerable.Reverse(steady));
        after.Reverse();
        for (var index = 0; index < spacings.Length; index++)
        {
            var longest = Duration.Max(before[index] ?? Duration.Zero, after[index] ?? Duration.Zero);
            var isGap = steady[index] is null && longest > Duration.Zero && spacings[index] >= longest * MinGapRatio;
            if (isGap)
                spacings[index] = (timesMarkEnd ? after[index] : before[index]) ?? longest;
        }
    }

    /// <summary>Replaces each null with the last value before it.</summary>
    private static List<Duration?> FillForward(IEnumerable<Duration?> values)
    {
        var filled = values.ToList();
        for (var index = 1; index < filled.Count; index++)
            filled[index] ??= filled[index - 1];
        return filled;
    }
}
