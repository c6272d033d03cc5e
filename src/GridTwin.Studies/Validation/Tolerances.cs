using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Studies;

/// <summary>Violations too small or too short to fail a schedule.</summary>
internal sealed partial record Tolerances(IReadOnlyDictionary<string, double> ByUnit, Duration Shortest)
{
    /// <summary>Each is a number and a unit: <c>0.5kW</c>, <c>0.1kWh</c>, <c>0.01soc</c>, <c>2bar</c>, <c>0.1kg</c>, or a duration.</summary>
    public static Tolerances Parse(IEnumerable<string> texts)
    {
        var byUnit = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        var shortest = Duration.Zero;
        foreach (var text in texts)
        {
            if (Pattern().Match(text) is { Success: true, Groups: var parts })
            {
                byUnit[parts["unit"].Value] = double.Parse(parts["size"].Value, CultureInfo.InvariantCulture);
            }
            else
            {
                shortest = Durations.Parse(text)
                    ?? throw new InputException(
                        new($"--tolerance {text}", 0),
                        "This is not a tolerance.",
                        "Write a number and a unit: 0.5kW, 0.1kWh, 0.01soc, 2bar, 0.1kg or 30s."
                    );
            }
        }

        return new(byUnit, shortest);
    }

    /// <summary>A violation at one instant, such as a shortfall, is never excused by being short.</summary>
    public bool Excuse(Violation violation) =>
        (ByUnit.TryGetValue(violation.Unit, out var size) && violation.Worst <= size + 1e-9)
        || (violation.End > violation.Start && violation.End - violation.Start <= Shortest);

    [GeneratedRegex(
        @"^\s*(?<size>[0-9]*\.?[0-9]+(?:e-?[0-9]+)?)\s*(?<unit>kWh|kW|soc|bar|kg)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
