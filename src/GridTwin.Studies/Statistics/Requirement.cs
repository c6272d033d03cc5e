using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Studies;

/// <summary>
/// A threshold such as <c>ev_shortfall_kwh.p95 &lt; 5</c>. Without a statistic, every run must meet it.
/// </summary>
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

    private bool AllowsEquality => Comparison.EndsWith('=');

    public static Requirement Parse(string text)
    {
        var location = new SourceLocation($"--require {text}", 0);
        var match = RequirementPattern().Match(text);
        var thresholdText = match.Groups["threshold"].Value;
        var isNumber = double.TryParse(
            thresholdText,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var threshold
        );
        if (!match.Success || !isNumber)
        {
            throw new InputException(
                location,
                "This is not a requirement.",
                "Write a metric, one of < <= > >=, and a number, in quotes: \"ev_shortfall_kwh.p95 < 5\"."
            );
        }

        var metricName = match.Groups["metric"].Value;
        CheckMetricName(metricName, location);

        var statistic = match.Groups["statistic"].Success ? match.Groups["statistic"].Value : null;
        if (statistic is not null)
            CheckStatistic(statistic, location);

        return new Requirement(text.Trim(), metricName, statistic, match.Groups["comparison"].Value, threshold);
    }

    /// <summary>Throws an <see cref="InputException"/> if the site does not have the metric.</summary>
    public void CheckAppliesTo(Site site)
    {
        var scope = Metric.Named(MetricName).Scope;
        if (scope is null || scope.Includes(site))
            return;

        throw new InputException(
            new SourceLocation($"--require {Text}", 0),
            $"The metric {Spelling.Quote(MetricName)} needs {scope.Needs}.",
            "Add that to the twin, or drop the requirement."
        );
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

    public bool IsMetBy(double value) => AllowsEquality ? Excess(value) <= 0 : Excess(value) < 0;

    /// <summary>How far a value misses the threshold, relative to its size. It is negative on the right side.</summary>
    public double Excess(double value)
    {
        var excess = IsUpperLimit ? value - Threshold : Threshold - value;
        return excess / Math.Max(1, Math.Abs(Threshold));
    }

    private static void CheckMetricName(string name, SourceLocation location)
    {
        string[] names = [.. Metric.All.Select(metric => metric.Name)];
        if (names.Contains(name))
            return;

        throw new InputException(
            location,
            $"There is no metric {Spelling.Quote(name)}.",
            Spelling.Suggest(name, names)
        );
    }

    private static void CheckStatistic(string statistic, SourceLocation location)
    {
        if (Statistics.Contains(statistic) || PercentilePattern().IsMatch(statistic))
            return;

        throw new InputException(
            location,
            $"There is no statistic {Spelling.Quote(statistic)}.",
            Spelling.Suggest(statistic, Statistics)
        );
    }

    [GeneratedRegex(
        @"^\s*(?<metric>\w+)(?:\.(?<statistic>\w+))?\s*(?<comparison>[<>]=?)\s*(?<threshold>[-+.0-9eE]+)\s*$"
    )]
    private static partial Regex RequirementPattern();

    [GeneratedRegex("^p[0-9]{1,2}$")]
    private static partial Regex PercentilePattern();
}
