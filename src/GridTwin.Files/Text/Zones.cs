using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Recognises the time zones that files name, after a time or in a header.</summary>
internal static partial class Zones
{
    private static readonly Dictionary<string, int> OffsetHours = new(StringComparer.OrdinalIgnoreCase)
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

    // In a header, these abbreviations stand for the whole zone, including its summer time.
    private static readonly Dictionary<string, string> ZoneIds = new()
    {
        ["CET"] = "Europe/Brussels",
        ["MEZ"] = "Europe/Berlin",
        ["EET"] = "Europe/Helsinki",
        ["WET"] = "Europe/Lisbon",
    };

    /// <summary>The offset of an abbreviation that follows a time.</summary>
    public static Offset? OffsetOf(string abbreviation) =>
        OffsetHours.TryGetValue(abbreviation, out var hours) ? Offset.FromHours(hours) : null;

    /// <summary>The zone that a header names, such as <c>UTC+1</c>, <c>CET</c> or <c>Europe/Oslo</c>.</summary>
    public static DateTimeZone? InHeader(string header)
    {
        var utcMatch = UtcWithOffset().Match(header);
        if (utcMatch.Success)
        {
            var offset = ClockDigits.ReadOffset(utcMatch.Groups);
            return offset == Offset.Zero ? DateTimeZone.Utc : DateTimeZone.ForOffset(offset);
        }

        var zones = ZoneName().Matches(header).Select(match => ZoneNamed(match.Value));
        return zones.FirstOrDefault(zone => zone is not null);
    }

    /// <summary>Whether a header suggests local time without naming a zone that can be looked up.</summary>
    public static bool HintsAtLocalTime(string header) => LocalHint().IsMatch(header);

    private static DateTimeZone? ZoneNamed(string name)
    {
        var id = ZoneIds.GetValueOrDefault(name.ToUpperInvariant(), name);
        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(id);
    }

    // The letters may start or end a word, or be one in camel case. They also occur within "Dutch" and "PlugOutCET".
    [GeneratedRegex(
        "(?:(?<![A-Za-z])(?i:UTC|GMT)|(?i:UTC|GMT)(?![A-Za-z])|(?<=[a-z])(?:UTC|GMT|Utc|Gmt))"
            + @"(?:\s*(?<sign>[+-])\s*(?<offsetHours>1[0-4]|0?[0-9])(?::?(?<offsetMinutes>[0-5][0-9]))?)?",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex UtcWithOffset();

    [GeneratedRegex("(?<![A-Za-z])(?:(?i:CET|MEZ|EET|WET)|[A-Z][a-z]+/[A-Z][A-Za-z_]+)(?![A-Za-z])")]
    private static partial Regex ZoneName();

    [GeneratedRegex("(?<![A-Za-z])(?:[PMCE][SDP]?T|(?i:[PMCE]PT))(?![A-Za-z])|(?i:local)")]
    private static partial Regex LocalHint();
}
