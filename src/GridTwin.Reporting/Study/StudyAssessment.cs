using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Which case or plan a study recommends, and why.</summary>
internal sealed record StudyAssessment
{
    public StudyAssessment(StudyFindings findings)
    {
        Findings = findings;
        Words = new ContestWords(ContestOf(findings), Site);
    }

    public StudyFindings Findings { get; }

    public ContestWords Words { get; }

    /// <summary>The worst runs that were played again, to see why they fell short.</summary>
    public IReadOnlyDictionary<ControllerResult, Postmortem> Postmortems { get; init; } =
        new Dictionary<ControllerResult, Postmortem>();

    public Assessment Assessment => Assess();

    public IEnumerable<ResultTable> Tables => Findings.AllTables.Prepend(Ranking);

    public ResultTable Ranking => new ContestTables(Words).Ranking(Findings.ComparesCases ? "Case" : "Plan");

    private Site Site => Findings.Candidates[0].Twin.Expected;

    private Contender Plain => Words.Contest.Contenders[StudyFindings.PlainIndex];

    private Contender Chosen => Words.Contest.Contenders[StudyFindings.ChosenIndex];

    private Assessment Assess()
    {
        var trouble = new TroubleFindings(Words, Postmortems, Site.Time.Zone).All();
        var endOfLife = StressAssessment.EndOfLifeWarning(Words.Contest.Contenders, Site);
        var warnings = Findings
            .AllWarnings.Append(endOfLife)
            .OfType<string>()
            .Select(text => new Finding(Severity.Warning, text));
        if (!Findings.ComparesCases)
            return new Assessment(PlanHeadline(), [.. trouble, .. warnings, .. PlanFindings(), .. Findings.Insights]);

        var verdict = new ContestVerdict(Words, "case");
        return new Assessment(verdict.Headline(), [.. trouble, .. verdict.Findings(), .. warnings, Basis()]);
    }

    /// <summary>
    /// Cases are judged like controllers. A method's plan is judged by its objective, as it was planned.
    /// </summary>
    private static Contest ContestOf(StudyFindings findings)
    {
        var isPlayed = findings.OutOfSample.Count > 0;
        Contender ContenderOf(Candidate candidate, int index)
        {
            var result = isPlayed ? findings.OutOfSample[index] : ControllerResult.OfPlan(candidate.Plan);
            var followsPlan = findings.TestedUnder is null || !isPlayed;
            return new Contender(candidate.Name, result)
            {
                PlanViolations = followsPlan ? candidate.Plan.Violations : [],
            };
        }

        // A study draws the sessions once, so only the reality differs from run to run.
        var isRandom = isPlayed && findings.Candidates.Any(candidate => candidate.Twin.Reality is not null);
        List<Contender> contenders = [.. findings.Candidates.Select(ContenderOf)];
        if (findings.ComparesCases)
            return Contest.Of(contenders, isRandom);

        var leader = findings.Comparison?.Finding switch
        {
            null => null,
            RobustPlanComparison.Pays => contenders[StudyFindings.ChosenIndex],
            _ => contenders[StudyFindings.PlainIndex],
        };
        return new Contest(contenders, isRandom) { Leader = leader };
    }

    private Finding Basis()
    {
        var control = Findings.TestedUnder is { } controller
            ? $"runs under {controller}"
            : "follows its plan open loop";
        var basis =
            Findings.OutOfSample.Count > 0
                ? $"Each case {control} in {Text.Count(Words.Runs, "run")}."
                : "The cases are judged by their plans alone, as if the forecast came true.";
        var suffersOpenLoop = Words.Contest.IsRandom && Findings.TestedUnder is null && Words.Contest.Troubled.Any();
        var advice = suffersOpenLoop
            ? "A plan cannot react to what happens. To judge cases that can, add --controller mpc."
            : null;
        return new Finding(Severity.Info, $"{basis} No cost here includes buying anything.", advice);
    }

    private string PlanHeadline()
    {
        if (Findings.Comparison is not { } comparison)
            return $"The {Chosen.Name} plan is untested: on the forecast, it {Words.Versus(Chosen, Plain)}.";

        var (kept, other) = Words.Contest.Leader == Chosen ? (Chosen, Plain) : (Plain, Chosen);
        var lead = Words.Units.Money(Math.Abs(comparison.Difference.Mean));
        var tail = Words.Units.Money(Math.Abs(comparison.TailDifference));
        var penaltiesMatter =
            Math.Abs(Math.Abs(comparison.Difference.Mean) - (other.Cost - kept.Cost)) >= Figure.SmallestShown;
        var better = penaltiesMatter ? $"it is {lead} better with penalties counted, " : "it ";
        var reason = comparison.Finding switch
        {
            RobustPlanComparison.Insures =>
                $", unless the worst runs matter most: in those, {Chosen.Name} is {tail} better",
            RobustPlanComparison.NoDifference => $", since {Chosen.Name} makes no clear difference",
            _ => $": {better}{Words.Versus(kept, other)}",
        };
        var verb =
            Words.IsOneRandomRun ? "One run favours"
            : kept == Chosen ? "Use"
            : "Keep";
        if (!kept.Fails)
            return $"{verb} the {kept.Name} plan{reason}.";

        var isClear = comparison.Finding is RobustPlanComparison.Pays or RobustPlanComparison.Costs;
        var standing = isClear
            ? $"beats {other.Name} once penalties are counted"
            : $"is not clearly beaten by {other.Name} on average";
        var opening = Words.IsOneRandomRun ? "In one run the" : "The";
        return $"{opening} {kept.Name} plan {standing}, but do not rely on it: it {Words.Trouble(kept)}.";
    }

    private IEnumerable<Finding> PlanFindings()
    {
        if (Findings.Comparison is not { } comparison)
        {
            yield return new Finding(
                Severity.Warning,
                "No plan was simulated, so none is recommended.",
                "Raise --runs."
            );
            yield break;
        }

        var severity = Words.IsOneRandomRun ? Severity.Warning : Severity.Info;
        var text = $"{Describe(comparison)} It {Words.Versus(Chosen, Plain)}.";
        var kept = Words.Contest.Leader ?? Plain;
        var advice =
            kept.Fails && Words.Contest.IsRandom
                ? "A plan cannot react to what happens. Compare it with a controller that does: "
                    + $"stress --controller {Findings.Controller} --controller mpc."
                : null;
        yield return new Finding(severity, text, advice) { Target = ComparisonPage.RankingId };

        foreach (var third in Words.Contest.Contenders.Except([Plain, Chosen]))
        {
            if (
                Words.Contest.Between(third, kept, Metric.Objective) is
                { IsEstablished: true, Mean: <= -Figure.SmallestShown } lead
            )
            {
                var better =
                    $"The {third.Name} plan is {Words.Units.Money(-lead.Mean)} better than {kept.Name} "
                    + "with penalties counted.";
                yield return new Finding(Severity.Warning, $"{better} It {Words.Versus(third, kept)}.")
                {
                    Target = ComparisonPage.RankingId,
                };
            }
        }
    }

    private string Describe(RobustPlanComparison comparison)
    {
        var difference = comparison.Difference;
        var subject = $"Against the {Plain.Name} plan, the {Chosen.Name} plan changes the cost with penalties by";
        var mean = Figure.Signed(difference.Mean);
        if (!Words.IsAveraged)
        {
            var sureness = Words.IsOneRandomRun
                ? "in one run, which cannot tell how much of that is luck"
                : "in every run, since nothing is random";
            return $"{subject} {Words.Units.WithCurrency(mean)} {sureness}.";
        }

        var interval = Words.Units.WithCurrency($"{mean} ± {Figure.Show(difference.HalfWidth ?? 0)}");
        var hasNoise = comparison.IsWithinNoise && difference.HalfWidth >= Figure.SmallestShown;
        var noise = hasNoise ? ", which is within the noise," : "";
        var tail = Words.Units.WithCurrency(Figure.Signed(comparison.TailDifference));
        return $"{subject} {interval} on average{noise} and {tail} in the worst 5% of {difference.Count} runs.";
    }
}
