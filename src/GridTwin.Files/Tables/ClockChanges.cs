namespace GridTwin.Files;

/// <summary>
/// Turns the local times of one series into instants, through the hours that the clocks skip and repeat. The order of
/// the rows decides which of two instants a repeated time stands for.
/// </summary>
internal static class ClockChanges
{
    /// <summary>
    /// The rows come back oldest first: a list that runs the other way is reversed in place. A time that does not
    /// exist comes with the instant of the clock change.
    /// </summary>
    public static IEnumerable<(TableRow Row, Instant Time, bool Exists)> Resolve(
        List<(TableRow Row, ClockTime Time)> rows,
        bool timesMarkEnd
    )
    {
        if (IsNewestFirst(rows))
            rows.Reverse();

        var candidates = rows.ConvertAll(row => Candidates(row.Time, timesMarkEnd));
        var ambiguousRows = rows.Where((_, index) => candidates[index].Length > 1);
        var occurrences = ambiguousRows.CountBy(row => row.Time.Local).ToDictionary();
        var taken = new HashSet<Instant>();
        var previous = Instant.MinValue;
        foreach (var ((row, time), instants) in rows.Zip(candidates))
        {
            if (instants.Length == 0)
            {
                yield return (row, time.Mapping.LateInterval.Start, Exists: false);
                continue;
            }

            var instant = instants[0];
            if (instants is [var earlier, var later, ..])
            {
                // A time that should occur twice but occurs once is the later one if the file is past the earlier.
                var isPastEarlier = occurrences[time.Local] == 1 && previous >= earlier && previous < later;
                instant = isPastEarlier || taken.Contains(earlier) ? later : earlier;
                taken.Add(instant);
            }

            previous = instant;
            yield return (row, instant, Exists: true);
        }
    }

    /// <summary>The instant of the zone's next clock change, or the end of time if there is none.</summary>
    public static Instant NextAfter(Instant time, DateTimeZone zone)
    {
        var interval = zone.GetZoneInterval(time);
        return interval.HasEnd ? interval.End : Instant.MaxValue;
    }

    /// <summary>Whether the time goes back from one row to the next more often than it goes forward.</summary>
    private static bool IsNewestFirst(List<(TableRow Row, ClockTime Time)> rows)
    {
        var directions = rows.Zip(rows.Skip(1), (row, next) => Math.Sign(next.Time.Local.CompareTo(row.Time.Local)));
        return directions.Sum() < 0;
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
}
