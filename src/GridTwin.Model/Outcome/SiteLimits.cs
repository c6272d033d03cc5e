namespace GridTwin.Model;

/// <summary>The limits of the site's supply and wiring, as opposed to those of one asset's own operation.</summary>
internal static class SiteLimits
{
    /// <summary>The kinds of violation that count as time over a limit.</summary>
    private static readonly HashSet<string> Kinds =
    [
        Grid.ImportLimitKind,
        Grid.ExportLimitKind,
        Feeder.LimitKind,
        Incomer.CurrentLimitKind,
        Incomer.UnbalanceKind,
        Transformer.HotSpotKind,
        VoltageLimit.UnderKind,
        VoltageLimit.OverKind,
        VoltageLimit.CollapseKind,
    ];

    public static bool Includes(string kind) => Kinds.Contains(kind);

    /// <summary>For how long at least one of them is exceeded. Violations that overlap count once.</summary>
    public static double MinutesOver(IEnumerable<Violation> violations) =>
        MinutesCoveredBy(violations.Where(violation => Kinds.Contains(violation.Kind)));

    /// <summary>For how long at least one of these violations lasts.</summary>
    public static double MinutesCoveredBy(IEnumerable<Violation> violations)
    {
        var total = Duration.Zero;
        var countedUntil = Instant.MinValue;
        foreach (var violation in violations.OrderBy(violation => violation.Start))
        {
            if (violation.End <= countedUntil)
                continue;

            total += violation.End - Instant.Max(violation.Start, countedUntil);
            countedUntil = violation.End;
        }
        return total.TotalMinutes;
    }
}
