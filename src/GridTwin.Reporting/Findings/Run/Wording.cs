namespace GridTwin.Reporting;

/// <summary>Amounts and times as a sentence about a site gives them: rounded, and with their units.</summary>
internal sealed class Wording(Site site)
{
    /// <summary>About three significant digits. Only zero is written as 0.</summary>
    public static string Amount(double value) =>
        Math.Abs(value) switch
        {
            >= 100 => Figure.Format(value, places: 0),
            >= 1 => Text.Number(Math.Round(value, 1)),
            >= 0.1 => Text.Number(Math.Round(value, 2)),
            _ => Text.Number(value),
        };

    public static string Kwh(double kwh) => $"{Amount(kwh)} kWh";

    public static string Percent(double share) =>
        share is > 0 and < 0.005 ? "under 1%" : $"{Figure.Format(100 * share, places: 0)}%";

    public static string Minutes(double minutes) => Text.RoundedSpan(Duration.FromMinutes(minutes));

    public static string Size(Violation violation) =>
        violation.Unit == Violation.SocUnit
            ? $"{Amount(100 * violation.Worst)}% of capacity"
            : $"{Amount(violation.Worst)} {violation.Unit}";

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>"a", "a and b", or "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToList();
        return all.Count > 1 ? $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}" : string.Concat(all);
    }

    /// <summary>A sentence has room for a few names only.</summary>
    public static string FirstFew(IEnumerable<string> names)
    {
        const int MaxNames = 3;
        var all = names.ToList();
        return List(all.Count > MaxNames + 1 ? [.. all.Take(MaxNames), $"{all.Count - MaxNames} others"] : all);
    }

    public string Money(double amount) => WithCurrency(Figure.Format(amount, Math.Abs(amount) < 1000 ? 2 : 0));

    public string WithCurrency(string number) => $"{number} {site.Currency}".TrimEnd();

    /// <summary>The date is left out in a run that lies within one day.</summary>
    public string Time(Instant time)
    {
        var local = Text.Local(time, site.Time.Zone);
        return site.Time.Dates.Length == 1 ? local[^"00:00".Length..] : local;
    }
}
