namespace GridTwin.Files;

/// <summary>Turns the clock readings of one series into instants, through the hours that the clocks skip and repeat.</summary>
internal static class ClockChanges
{
    /// <summary>The rows come back oldest first, whichever way the file runs. A time that does not exist comes with the instant of the change.</summary>
    public static IEnumerable<(TableRow Row, Instant Time, bool Exists)> Settle(
        List<(TableRow Row, ClockTime Time)> rows,
        bool stampsEnd
    )
    {
        if (
            rows.Zip(rows.Skip(1))
                .Sum(pair =>
                    pair.Second.Time.Local.CompareTo(pair.First.Time.Local) switch
                    {
                        > 0 => 1,
                        < 0 => -1,
                        _ => 0,
                    }
                ) < 0
        )
        {
            rows.Reverse();
        }

        var candidates = rows.ConvertAll(row => Candidates(row.Time, stampsEnd));
        var occurrences = rows.Where((_, index) => candidates[index].Length > 1)
            .CountBy(row => row.Time.Local)
            .ToDictionary();
        var (used, previous) = (new HashSet<Instant>(), Instant.MinValue);
        foreach (var ((row, time), possible) in rows.Zip(candidates))
        {
            if (possible.Length < 2)
            {
                yield return possible.Length == 1
                    ? (row, previous = possible[0], true)
                    : (row, time.Mapping.LateInterval.Start, false);
                continue;
            }

            // A time that should come twice and comes once is the later one if the file is past the earlier.
            var isPast = occurrences[time.Local] == 1 && previous >= possible[0] && previous < possible[1];
            yield return (row, previous = !isPast && used.Add(possible[0]) ? possible[0] : possible[1], true);
            used.Add(previous);
        }
    }

    /// <summary>An interval that ends at the change may be stamped by the clock before it or the clock after it.</summary>
    private static Instant[] Candidates(ClockTime time, bool stampsEnd)
    {
        static Instant[] Of(ClockTime time) =>
            time.Mapping switch
            {
                { Count: 0 } => [],
                { Count: 1 } one => [one.First().ToInstant()],
                var two => [two.First().ToInstant(), two.Last().ToInstant()],
            };

        var own = Of(time);
        return stampsEnd
            ?
            [
                .. own.Union(
                        Of(time with { Local = time.Local.PlusSeconds(-1) })
                            .Select(before => before + Duration.FromSeconds(1))
                    )
                    .Order(),
            ]
            : own;
    }
}
