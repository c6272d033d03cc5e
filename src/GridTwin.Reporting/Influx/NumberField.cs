using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>A numeric field of a point. It is always a float, since InfluxDB refuses a change of type.</summary>
internal readonly record struct NumberField(string Name, double Value)
{
    public static IEnumerable<NumberField> AllIn(JsonNode? map, string prefix = "")
    {
        foreach (var (key, value) in map?.AsObject() ?? [])
        {
            if (value?.GetValueKind() == JsonValueKind.Number)
                yield return new NumberField(prefix + key, (double)value);
        }
    }

    public static IEnumerable<NumberField> AllIn(Dictionary<string, string> row, string[] textColumns) =>
        row.Where(cell => !textColumns.Contains(cell.Key))
            .Select(cell => new NumberField(cell.Key, double.Parse(cell.Value, CultureInfo.InvariantCulture)));
}
