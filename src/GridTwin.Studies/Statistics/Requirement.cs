using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Studies;

/// <summary>A threshold such as <c>ev_shortfall_kwh.p95 &lt; 5</c>. Without a statistic, every run must meet it.</summary>
internal sealed partial record Requirement(
    string Text,
    string MetricName,
    string? Statistic,
    string Comparison,
    double Threshold
)
{
    private static readonly string[] Statistics = ["mean", "min", "max", "cvar", "p5", "p50", "p95"];

    public bool IsUpperLimit => Comparison[0] == '<';

    public static Requirement Parse(string text)
    {
        var place = new SourceLocation($"--require {text}", 0);
        if (
            Pattern().Match(text) is not { Success: true, Groups: var parts }
            || !double.TryParse(
                parts["threshold"].Value,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var threshold
            )
        )
        {
            throw new InputException(
                place,
                "This is not a requirement.",
                "Write a metric, one of < <= > >=, and a number, in quotes: \"ev_shortfall_kwh.p95 < 5\"."
            );
        }

        string[] names = [.. Metric.All.Select(metric => metric.Name)];
        var (name, statistic) = (parts["metric"].Value, parts["statistic"].Success ? parts["statistic"].Value : null);
        if (!names.Contains(name))
        {
            throw new InputException(
                place,
                $"There is no metric {Spelling.Quote(name)}.",
                Spelling.Suggest(name, names)
            );
        }

        if (statistic is not null && !Statistics.Contains(statistic) && !Percentile().IsMatch(statistic))
        {
            throw new InputException(
                place,
                $"There is no statistic {Spelling.Quote(statistic)}.",
                Spelling.Suggest(statistic, Statistics)
            );
        }

        return new(text.Trim(), name, statistic, parts["comparison"].Value, threshold);
    }

    public double ValueOf(Sample sample) =>
        Statistic switch
        {
            "mean" => sample.Mean,
            "cvar" => sample.ConditionalValueAtRisk,
            "min" => sample.Percentile(0),
            "max" => sample.Percentile(100),
            null => sample.Percentile(IsUpperLimit ? 100 : 0),
            _ => sample.Percentile(double.Parse(Statistic.AsSpan(1), CultureInfo.InvariantCulture)),
        };

    public bool IsMetBy(double value) => Comparison.Length == 2 ? Excess(value) <= 0 : Excess(value) < 0;

    /// <summary>How far a value is on the wrong side, relative to the threshold. It is negative on the right side.</summary>
    public double Excess(double value) =>
        (IsUpperLimit ? value - Threshold : Threshold - value) / Math.Max(1, Math.Abs(Threshold));

    [GeneratedRegex(
        @"^\s*(?<metric>\w+)(?:\.(?<statistic>\w+))?\s*(?<comparison>[<>]=?)\s*(?<threshold>[-+.0-9eE]+)\s*$"
    )]
    private static partial Regex Pattern();

    [GeneratedRegex("^p[0-9]{1,2}$")]
    private static partial Regex Percentile();
}
