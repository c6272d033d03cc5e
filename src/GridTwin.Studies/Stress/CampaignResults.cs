namespace GridTwin.Studies;

/// <summary>One controller under one variant: its finished runs, by seed.</summary>
internal sealed record ControllerResult(
    int Variant,
    string Controller,
    IReadOnlyList<CampaignRun> Finished,
    int FailedRuns
)
{
    /// <summary>Null where no run has the metric.</summary>
    public Sample? Sample(string metric) => ValuesOf(metric) is { Count: > 0 } values ? new(values.Values) : null;

    public Dictionary<int, double> ValuesOf(string metric) =>
        Finished
            .Where(trial => trial.Metrics?.ContainsKey(metric) == true)
            .ToDictionary(trial => trial.Seed, trial => trial.Metrics?[metric] ?? 0);

    /// <summary>This one less the other, reality by reality.</summary>
    public Sample? Minus(ControllerResult other, string metric)
    {
        var theirs = other.ValuesOf(metric);
        return
            ValuesOf(metric)
                .Where(own => theirs.ContainsKey(own.Key))
                .Select(own => own.Value - theirs[own.Key])
                .ToList()
                is [_, ..] differences
            ? new(differences)
            : null;
    }
}

/// <summary>A requirement held against one standing. Runs that failed count against it.</summary>
internal sealed record RequirementCheck(Requirement Requirement, ControllerResult Standing, double? Value)
{
    public bool IsMet => Standing.FailedRuns == 0 && Value is { } value && Requirement.IsMetBy(value);
}

/// <summary>A campaign's trials, sorted into the rows of its table.</summary>
internal sealed class CampaignResults
{
    public CampaignResults(
        Campaign campaign,
        IReadOnlyList<CampaignRun> trials,
        IReadOnlyList<Requirement> requirements
    )
    {
        Campaign = campaign;
        Failures = [.. trials.Where(trial => trial.Error is not null)];
        var byRow = trials.ToLookup(trial => (trial.Variant, trial.Controller));
        Rows =
        [
            .. from variant in Enumerable.Range(0, campaign.Variants.Count)
            from contender in campaign.NamedControllers
            let own = byRow[(variant, contender.Name)]
            select new ControllerResult(
                variant,
                contender.Name,
                [.. own.Where(trial => trial.Error is null)],
                own.Count(trial => trial.Error is not null)
            ),
        ];
        Checks =
        [
            .. requirements.SelectMany(requirement =>
                Rows.Select(row => new RequirementCheck(
                    requirement,
                    row,
                    row.Sample(requirement.MetricName) is { } sample ? requirement.ValueOf(sample) : null
                ))
            ),
        ];
    }

    public Campaign Campaign { get; }

    public IReadOnlyList<ControllerResult> Rows { get; }

    public IReadOnlyList<RequirementCheck> Checks { get; }

    public IReadOnlyList<CampaignRun> Failures { get; }

    /// <summary>Each row is compared with the first controller of its variant; that one, with itself under the first variant.</summary>
    public IEnumerable<(ControllerResult Row, ControllerResult Baseline)> Pairs() =>
        Rows.Skip(1)
            .Select(row =>
                (
                    row,
                    row.Controller == Rows[0].Controller ? Rows[0] : Rows.First(first => first.Variant == row.Variant)
                )
            );

    /// <summary>The run furthest on the wrong side of a requirement that the row fails, or else the one with the highest objective.</summary>
    public int? WorstSeed(ControllerResult row)
    {
        var failed = Checks.FirstOrDefault(check => check.Standing == row && !check.IsMet)?.Requirement;
        var values = row.ValuesOf(failed?.MetricName ?? Metric.Objective);
        return values.Count == 0 ? null : values.MaxBy(run => failed?.Excess(run.Value) ?? run.Value).Key;
    }
}
