namespace GridTwin.Studies;

/// <summary>Enlarges a design until it gives the service, or finds out why none does.</summary>
/// <param name="sizing">The ranges.</param>
/// <param name="appraiser">What judges a design.</param>
/// <param name="stated">The requirements that must hold.</param>
/// <param name="implied">Those that are eased if the largest sizes miss them too.</param>
internal sealed class StageSettler(
    Sizing sizing,
    Appraiser appraiser,
    IReadOnlyList<Requirement> stated,
    IReadOnlyList<Requirement> implied
)
{
    private readonly List<Requirement> _requirements = [.. stated, .. implied];
    private readonly List<UnmetRequirement> _eased = [];

    /// <summary>Whether an implied requirement must hold after all, if only a bound is in its way.</summary>
    public bool BoundsFail { get; init; }

    /// <summary>A shortfall that is known to be beyond any size. It saves appraising the largest ones.</summary>
    public double UnavoidableKwh { get; init; }

    private DesignSearch Search => new(sizing, appraiser, _requirements);

    public async Task<SizingStage> SettleAsync(Appraisal first)
    {
        foreach (var requirement in implied.Where(each => !first.Meets([each])))
            await EaseIfBeyondReachAsync(requirement, first).ConfigureAwait(false);

        if (await Search.EnlargeAsync(first).ConfigureAwait(false) is { } chosen)
            return new SizingStage(first, chosen, _requirements, Unmet: [], _eased);

        var largest = await appraiser.AppraiseAsync(sizing.Largest).ConfigureAwait(false);
        var unmet = new List<UnmetRequirement>();
        foreach (var requirement in _requirements.Where(each => !largest.Meets([each])))
            unmet.Add(await ExplainAsync(requirement, largest).ConfigureAwait(false));
        return new SizingStage(first, Chosen: null, _requirements, unmet, _eased);
    }

    private async Task EaseIfBeyondReachAsync(Requirement requirement, Appraisal first)
    {
        var isShortfall = requirement.MetricName == Metric.Shortfall;
        if (isShortfall && first.Mean(Metric.Shortfall) <= UnavoidableKwh + Tolerance.Kwh)
        {
            Ease(new UnmetRequirement(first.Check(requirement), Bounds: []), first);
            return;
        }

        var largest = await appraiser.AppraiseAsync(sizing.Largest).ConfigureAwait(false);
        if (largest.Meets([requirement]))
            return;

        var miss = await ExplainAsync(requirement, largest).ConfigureAwait(false);
        if (!BoundsFail || miss.Bounds.Count == 0)
            Ease(miss, largest);
    }

    private void Ease(UnmetRequirement miss, Appraisal best)
    {
        var requirement = miss.Check.Requirement;
        _eased.Add(miss);
        _requirements[_requirements.IndexOf(requirement)] = Service.EasedTo(best, requirement);
    }

    private async Task<UnmetRequirement> ExplainAsync(Requirement requirement, Appraisal largest) =>
        new(largest.Check(requirement), await Search.BoundsInTheWayAsync(largest, requirement).ConfigureAwait(false));
}
