using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Time zones as files name them.</summary>
internal static partial class Zones
{
    private static readonly Dictionary<string, double> Hours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["CEST"] = 2,
        ["MEZ"] = 1,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["AEST"] = 10,
        ["AEDT"] = 11,
        ["EST"] = -5,
        ["EDT"] = -4,
        ["CST"] = -6,
        ["CDT"] = -5,
        ["MST"] = -7,
        ["MDT"] = -6,
        ["PST"] = -8,
        ["PDT"] = -7,
    };

    // In a header, these stand for the clock with its summer time.
    private static readonly Dictionary<string, string> Clocks = new()
    {
        ["CET"] = "Europe/Brussels",
        ["MEZ"] = "Europe/Berlin",
        ["EET"] = "Europe/Helsinki",
        ["WET"] = "Europe/Lisbon",
    };

    /// <summary>The offset of an abbreviation that follows a time.</summary>
    public static Offset? OffsetOf(string abbreviation) =>
        Hours.TryGetValue(abbreviation, out var hours) ? Offset.FromSeconds((int)(hours * 3600)) : null;

    public static DateTimeZone? InHeader(string header)
    {
        if (Universal().Match(header) is { Success: true, Groups: var parts })
        {
            var seconds = (Whole(parts["hours"]) * 3600) + (Whole(parts["minutes"]) * 60);
            return seconds == 0
                ? DateTimeZone.Utc
                : DateTimeZone.ForOffset(Offset.FromSeconds(parts["sign"].Value == "-" ? -seconds : seconds));
        }

        return Names()
            .Matches(header)
            .Select(name =>
                DateTimeZoneProviders.Tzdb.GetZoneOrNull(
                    Clocks.GetValueOrDefault(name.Value.ToUpperInvariant(), name.Value)
                )
            )
            .FirstOrDefault(zone => zone is not null);
    }

    /// <summary>Whether a header speaks of a local clock without saying which.</summary>
    public static bool HintsAtLocalTime(string header) => LocalHint().IsMatch(header);

    private static int Whole(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, System.Globalization.CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"(?<![a-z])(?:UTC|GMT)(?![a-z])(?:\s*(?<sign>[+-])\s*(?<hours>1[0-4]|0?[0-9])(?::?(?<minutes>[0-5][0-9]))?)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Universal();

    [GeneratedRegex("(?<![A-Za-z])(?:(?i:CET|MEZ|EET|WET)|[A-Z][a-z]+/[A-Z][A-Za-z_]+)(?![A-Za-z])")]
    private static partial Regex Names();

    [GeneratedRegex("(?<![A-Za-z])(?:[PMCE][SDP]?T|(?i:local))(?![A-Za-z])")]
    private static partial Regex LocalHint();
}
