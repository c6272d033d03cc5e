using System.Globalization;

namespace GridTwin.Studies;

/// <summary>Writes a stressor's values on one line, rounded as a person would write them in a twin file.</summary>
internal static class FlowYaml
{
    private const double WholeMinutesFromHours = 0.25;

    public static string Mapping(params IEnumerable<string> entries) => "{" + string.Join(", ", entries) + "}";

    // Adding 0 turns a negative zero into a positive one.
    public static string Number(double value) => (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);

    public static string Span(double hours) =>
        Text.Span(hours < WholeMinutesFromHours ? Durations.WholeSeconds(hours) : Durations.WholeMinutes(hours));
}
