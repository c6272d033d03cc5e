namespace GridTwin.Studies;

/// <summary>A requirement checked against one controller's result. It is not met if any run has failed.</summary>
internal sealed record RequirementCheck(Requirement Requirement, ControllerResult Result, double? Value)
{
    public bool IsMet => Result.FailedRuns == 0 && Value is { } value && Requirement.IsMetBy(value);

    public static RequirementCheck Of(Requirement requirement, ControllerResult result)
    {
        var sample = result.Sample(requirement.MetricName);
        return new RequirementCheck(requirement, result, sample is null ? null : requirement.ValueOf(sample));
    }
}

/// <summary>A campaign's runs, sorted into the rows of its table: one for each variant and controller.</summary>
internal sealed class CampaignResults
{
    public CampaignResults(Campaign campaign, IReadOnlyList<CampaignRun> runs, IReadOnlyList<Requirement> requirements)
    {
        Campaign = campaign;
        Failures = [.. runs.Where(run => run.Error is not null)];
        Rows = [.. RowsOf(campaign, runs)];
        Checks = [.. requirements.SelectMany(requirement => Rows.Select(row => RequirementCheck.Of(requirement, row)))];

        var comparison = new OracleComparison(campaign.Oracle, runs);
        OracleDefeats = [.. runs.Select(comparison.DefeatBy).OfType<OracleDefeat>()];
        RowsWithRegretFromPenalties = [.. Rows.Where(comparison.IsMostlyPenalties)];
    }

    public Campaign Campaign { get; }

    public IReadOnlyList<ControllerResult> Rows { get; }

    public IReadOnlyList<RequirementCheck> Checks { get; }

    public IReadOnlyList<CampaignRun> Failures { get; }

    public IReadOnlyList<OracleDefeat> OracleDefeats { get; }

    public IReadOnlyList<ControllerResult> RowsWithRegretFromPenalties { get; }

    /// <summary>Each row but the first, with the row that it is compared with.</summary>
    public IEnumerable<(ControllerResult Row, ControllerResult Baseline)> Pairs() =>
        Rows.Skip(1).Select(row => (row, BaselineOf(row)));

    /// <summary>
    /// The seed that misses by most a requirement that the row fails, or else the seed with the highest objective.
    /// </summary>
    public int? WorstSeed(ControllerResult row)
    {
        var unmet = Checks.FirstOrDefault(check => check.Result == row && !check.IsMet)?.Requirement;
        var bySeed = row.ValuesOf(unmet?.MetricName ?? Metric.Objective);
        if (bySeed.Count == 0)
            return null;

        return bySeed.MaxBy(run => unmet?.Excess(run.Value) ?? run.Value).Key;
    }

    private static IEnumerable<ControllerResult> RowsOf(Campaign campaign, IReadOnlyList<CampaignRun> runs)
    {
        var runsByRow = runs.ToLookup(run => (run.Variant, run.Controller));
        for (var variant = 0; variant < campaign.Variants.Count; variant++)
        {
            foreach (var controller in campaign.NamedControllers)
            {
                var rowRuns = runsByRow[(variant, controller.Name)];
                var finished = rowRuns.Where(run => run.Error is null).ToList();
                var failedRuns = rowRuns.Count(run => run.Error is not null);
                yield return new ControllerResult(variant, controller.Name, finished, failedRuns);
            }
        }
    }

    /// <summary>
    /// A controller is compared with the first controller under the same variant. The first controller is compared with
    /// itself under the first variant.
    /// </summary>
    private ControllerResult BaselineOf(ControllerResult row) =>
        row.Controller == Rows[0].Controller ? Rows[0] : Rows.First(other => other.Variant == row.Variant);
}
