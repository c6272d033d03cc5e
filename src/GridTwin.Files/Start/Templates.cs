using System.Text.RegularExpressions;
using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>The built-in twins to start from, which need no data files.</summary>
internal static class Templates
{
    /// <summary>The one that is written in amps and phases.</summary>
    public const string CarPark = "car-park";

    public static IReadOnlyList<string> Names { get; } = [CarPark, "home", "bus-depot", "island", "solar-carport"];

    /// <summary>The template's YAML, in the given time zone or else in UTC.</summary>
    public static string Read(string name, DateTimeZone? zone, StarterWiring wiring = default)
    {
        if (EmbeddedText.Read($"{name}.yaml") is not { } yaml)
        {
            throw new InputException(
                new SourceLocation("--template", 0),
                $"There is no template {Spelling.Quote(name)}.",
                Spelling.Suggest(name, [.. Names])
            );
        }

        foreach (var (key, value) in wiring.Keys().Concat(PositionKeys(zone ?? DateTimeZone.Utc)))
            yaml = Regex.Replace(yaml, $@"(?m)(?<=^ +{key}: ).+?(?=    #)", value);
        return yaml.Replace("zone: UTC,", $"zone: {zone?.Id ?? "UTC"},", StringComparison.Ordinal);
    }

    /// <summary>A place where the sun keeps the zone's hours: its main city, or else one on its meridian.</summary>
    private static Dictionary<string, string> PositionKeys(DateTimeZone zone)
    {
        const double GreenwichLatitudeDeg = 51.5;
        const double SecondsPerDegree = 240;

        var city = TzdbDateTimeZoneSource.Default.ZoneLocations?.FirstOrDefault(place => place.ZoneId == zone.Id);
        var offset = zone.GetZoneInterval(Instant.FromUtc(2026, 1, 1, 0, 0)).StandardOffset;
        var meridianDeg = Math.IEEERemainder(offset.Seconds / SecondsPerDegree, 360);
        return new Dictionary<string, string>
        {
            ["latitude"] = Text.Number(Math.Round(city?.Latitude ?? GreenwichLatitudeDeg, 1)),
            ["longitude"] = Text.Number(Math.Round(city?.Longitude ?? meridianDeg, 1)),
        };
    }
}
