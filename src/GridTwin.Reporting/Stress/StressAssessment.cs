using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A campaign's headline and findings.</summary>
internal static class StressAssessment
{
    public static Assessment Of(StressFindings findings)
    {
        var words = findings.Words;
        var trouble = new TroubleFindings(words, findings.Postmortems, findings.Site.Time.Zone).All();
        List<Finding> failures = findings.FailuresLine is { } line ? [new Finding(Severity.Failure, line)] : [];
        var warnings = findings.Warnings.Select(text => new Finding(Severity.Warning, text));
        if (findings.Grid is { } grid)
        {
            var sweep = new SweepVerdict(grid, words);
            return new Assessment(sweep.Headline(), [.. failures, .. sweep.Findings(), .. trouble, .. warnings]);
        }

        var verdict = new ContestVerdict(words, "controller");
        return new Assessment(verdict.Headline(), [.. failures, .. trouble, .. verdict.Findings(), .. warnings]);
    }

    /// <summary>Null unless a battery ages past its end of life in some run.</summary>
    public static string? EndOfLifeWarning(IEnumerable<Contender> contenders, Site site)
    {
        int RunsOf(Contender each) => each.Result.Sample(Metric.WornBatteries)?.CountWhere(count => count > 0) ?? 0;

        var wearing = contenders.Where(each => RunsOf(each) > 0).ToList();
        if (wearing.Count == 0)
            return null;

        var ageing = site.Assets.OfType<Battery>().Where(battery => battery.Ageing is not null).ToList();
        var battery = ageing is [var only] ? only.Id : "A battery";
        var runs = wearing.Select(each =>
            $"{RunsOf(each)} of {Text.Count(each.Result.Finished.Count, "run")} of {each.Name}"
        );
        return $"{battery} is past its end of life in {Wording.FirstFew(runs)}. "
            + "Real cells can then fade much faster than the ageing law says.";
    }
}
