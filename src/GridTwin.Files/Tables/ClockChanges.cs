namespace GridTwin.Files;

/// <summary>The instant of a row. A time that the clocks skip has the instant of the clock change.</summary>
/// <param name="Ticks">Unix ticks, which take half the memory of an instant.</param>
/// <param name="Row">The row's index in its table.</param>
/// <param name="Exists">False if the clocks skip the time.</param>
internal readonly record struct TimedRow(long Ticks, int Row, bool Exists)
{
    public Instant Time => Instant.FromUnixTimeTicks(Ticks);
}

/// <summary>
/// Turns the local times of one series into instants, through the hours that the clocks skip and repeat. The order of
/// the rows decides which of two instants a repeated time stands for.
/// </summary>
internal static class ClockChanges
{
    /// <summary>The rows come back in the file's order, or reversed if the file has the newest first.</summary>
    public static List<TimedRow> Resolve(
        IEnumerable<(int Row, ClockTime Time)> rows,
        bool timesMarkEnd,
        int expectedCount = 0
    )
    {
        var timedRows = new List<TimedRow>(expectedCount);
        var repeated = new List<RepeatedTime>();
        var forwardLead = 0;
        LocalDateTime? previous = null;
        foreach (var (row, time) in rows)
        {
            forwardLead += Math.Sign(time.Local.CompareTo(previous ?? time.Local));
            previous = time.Local;
            if (time.InstantIfSteady is { } steady)
            {
                timedRows.Add(new TimedRow(steady.ToUnixTimeTicks(), row, Exists: true));
                continue;
            }

            var instants = Candidates(time, timesMarkEnd);
            if (instants is [var earlier, var later, ..])
                repeated.Add(new RepeatedTime(timedRows.Count, earlier, later));
            var first = instants.Length > 0 ? instants[0] : time.Mapping.LateInterval.Start;
            timedRows.Add(new TimedRow(first.ToUnixTimeTicks(), row, Exists: instants.Length > 0));
        }

        var isNewestFirst = forwardLead < 0;
        if (isNewestFirst)
        {
            timedRows.Reverse();
            repeated =
            [
                .. Enumerable.Reverse(repeated).Select(time => time with { Index = timedRows.Count - 1 - time.Index }),
            ];
        }

        SettleRepeatedTimes(timedRows, repeated);
        return timedRows;
    }

    /// <summary>The instant of the zone's next clock change, or the end of time if there is none.</summary>
    public static Instant NextAfter(Instant time, DateTimeZone zone)
    {
        var interval = zone.GetZoneInterval(time);
        return interval.HasEnd ? interval.End : Instant.MaxValue;
    }

    /// <summary>
    /// A time's rows are the earlier and the later instant in turn, which also fits files that were joined.
    /// </summary>
    private static void SettleRepeatedTimes(List<TimedRow> rows, List<RepeatedTime> repeated)
    {
        var occurrences = repeated.CountBy(time => time.Earlier).ToDictionary();
        var taken = new HashSet<Instant>();
        foreach (var (index, earlier, later) in repeated)
        {
            // A time that should occur twice but occurs once is the later one if the file is past the earlier.
            var previous = index > 0 ? rows[index - 1].Time : Instant.MinValue;
            var isPastEarlier = occurrences[earlier] == 1 && previous >= earlier && previous < later;
            if (isPastEarlier || taken.Remove(earlier))
                rows[index] = rows[index] with { Ticks = later.ToUnixTimeTicks() };
            else
                taken.Add(earlier);
        }
    }

    private static Instant[] Candidates(ClockTime time, bool timesMarkEnd)
    {
        var instants = InstantsOf(time);
        if (!timesMarkEnd)
            return instants;

        // An interval that ends at the change may be labelled by the clock before it or by the clock after it.
        var secondBefore = time with { Local = time.Local.PlusSeconds(-1) };
        var byClockBefore = InstantsOf(secondBefore).Select(instant => instant + Duration.FromSeconds(1));
        return [.. instants.Union(byClockBefore).Order()];
    }

    private static Instant[] InstantsOf(ClockTime time)
    {
        var mapping = time.Mapping;
        return mapping.Count switch
        {
            0 => [],
            1 => [mapping.First().ToInstant()],
            _ => [mapping.First().ToInstant(), mapping.Last().ToInstant()],
        };
    }

    private readonly record struct RepeatedTime(int Index, Instant Earlier, Instant Later);
}
