namespace GridTwin.Studies;

/// <summary>A controller, a case or a plan that is compared with others over the same runs.</summary>
internal sealed class Contender(string name, ControllerResult result)
{
    // Less than this would be shown as nothing.
    private const double SmallestHarm = 0.005;

    private readonly Dictionary<string, double?> _means = [];

    public string Name { get; } = name;

    /// <summary>For a plot, where there is little room.</summary>
    public string ShortName { get; init; } = name;

    public ControllerResult Result => result;

    public IReadOnlyList<RequirementCheck> Checks { get; init; } = [];

    /// <summary>What its plan cannot meet even if the forecast comes true.</summary>
    public IReadOnlyList<Violation> PlanViolations { get; init; } = [];

    /// <summary>It knows the future, so it measures the others and cannot be chosen itself.</summary>
    public bool IsYardstick { get; init; }

    public bool HasRuns => result.Finished.Count > 0;

    /// <summary>Whether its runs differ from each other.</summary>
    public bool Varies => result.ValuesOf(Metric.Objective).Values.Distinct().Skip(1).Any();

    /// <summary>With the value of what parked cars are owed, since putting that off saves nothing.</summary>
    public double Cost => Mean(Metric.CostWithOwed) ?? double.PositiveInfinity;

    /// <summary>The requirements that its finished runs miss.</summary>
    public IEnumerable<RequirementCheck> Misses =>
        Checks.Where(check => check.Value is { } value && !check.Requirement.IsMetBy(value));

    /// <summary>How far it is from its furthest requirement. It is 0 if it meets them all.</summary>
    public double WorstExcess => Misses.Max(check => (double?)check.Requirement.Excess(check.Value ?? 0)) ?? 0;

    /// <summary>The harms that it does and on which no requirement speaks, the severe ones first.</summary>
    public IEnumerable<Harm> Harms =>
        Harm.All.Where(harm => AmountOf(harm) >= Math.Min(SmallestHarm, harm.Material)).OrderByDescending(IsSevere);

    public bool Fails => result.FailedRuns > 0 || Misses.Any() || PlanViolations.Count > 0 || Harms.Any(IsSevere);

    /// <summary>The gravest thing that it falls short of. Null if there is none.</summary>
    public Requirement? Concern => Misses.FirstOrDefault()?.Requirement ?? Harms.FirstOrDefault()?.Goal;

    public double? Mean(string metric)
    {
        if (!_means.TryGetValue(metric, out var mean))
            _means[metric] = mean = result.Sample(metric)?.Mean;
        return mean;
    }

    /// <summary>It is 0 where a requirement says how much is acceptable, because that then decides.</summary>
    public double AmountOf(Harm harm) =>
        Checks.Any(check => harm.IsGovernedBy(check.Requirement)) ? 0 : harm.AmountAt(Mean(harm.MetricName));

    public bool IsSevere(Harm harm) => AmountOf(harm) >= harm.Severe;

    /// <summary>The seeds of the runs that miss a goal, the worst first.</summary>
    public List<int> SeedsMissing(Requirement goal) =>
        [
            .. result
                .ValuesOf(goal.MetricName)
                .Where(run => !goal.IsMetBy(run.Value))
                .OrderByDescending(run => goal.Excess(run.Value))
                .Select(run => run.Key),
        ];
}
