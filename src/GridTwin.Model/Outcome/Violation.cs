namespace GridTwin.Model;

/// <summary>A requirement that was missed. <paramref name="Worst"/> is the excess, in the limit's <paramref name="Unit"/>.</summary>
internal sealed record Violation(
    string Asset,
    string Kind,
    Instant Start,
    Instant End,
    double Worst,
    string Unit,
    string Cause
)
{
    public const string SocUnit = "soc";

    /// <summary>The excess, for people to read.</summary>
    public string Size => Unit == SocUnit ? $"{Text.Number(100 * Worst)}% of capacity" : $"{Text.Number(Worst)} {Unit}";

    public static List<Violation> Sorted(IEnumerable<Violation> violations) =>
        [
            .. violations
                .OrderBy(v => v.Start)
                .ThenBy(v => v.Asset, StringComparer.Ordinal)
                .ThenBy(v => v.Kind, StringComparer.Ordinal),
        ];
}

/// <summary>A limit being passed, or a set-point being refused, right now.</summary>
/// <param name="Kind">The violation that it amounts to.</param>
/// <param name="Cause">One sentence.</param>
/// <param name="ExcessKw">The power beyond the limit.</param>
/// <param name="Unit">The limit's unit.</param>
/// <param name="UnitsPerKwh">For a limit on a store, how far each refused kWh would have taken it past. Null for a limit on power.</param>
internal sealed record Breach(string Kind, string Cause, double ExcessKw, string Unit, double? UnitsPerKwh)
{
    public static Breach OfPower(string kind, string cause, double excessKw) => new(kind, cause, excessKw, "kW", null);
}
