using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>For each contender that falls short: how often, why, and what avoids it.</summary>
/// <param name="words">The contest.</param>
/// <param name="postmortems">The worst runs that were played again.</param>
/// <param name="zone">The site's clock.</param>
internal sealed class TroubleFindings(
    ContestWords words,
    IReadOnlyDictionary<ControllerResult, Postmortem> postmortems,
    DateTimeZone zone
)
{
    private const int MaxContenders = 3;

    public IEnumerable<Finding> All()
    {
        var troubled = words.Contest.Troubled.ToList();
        foreach (var contender in troubled.Take(MaxContenders))
            yield return Of(contender);

        var others = troubled.Skip(MaxContenders).ToList();
        if (others.Count > 0)
        {
            var verb = others.Count == 1 ? "falls" : "fall";
            var severity = others.Exists(each => each.Fails) ? Severity.Failure : Severity.Warning;
            var text = $"{Wording.FirstFew(others.Select(each => each.Name))} {verb} short too.";
            yield return new Finding(severity, text) { Target = ComparisonPage.RankingId };
        }
    }

    private Finding Of(Contender contender)
    {
        var postmortem = postmortems.GetValueOrDefault(contender.Result);
        var misses = contender.Misses.Select(miss => $"misses {words.Units.Miss(miss)}");
        var harms = contender.Harms.Where(harm => contender.IsSevere(harm) || harm.Goal == contender.Concern);
        List<string> clauses = [.. misses, .. harms.Select(harm => words.Doing(contender, harm))];
        var subject = words.Contest.IsSweep ? $"The nearest miss, {contender.Name}," : contender.Name;
        string?[] sentences =
        [
            $"{subject} {(clauses.Count > 0 ? Wording.List(clauses) : words.Trouble(contender))}.",
            HowOften(contender),
            CauseInRun(postmortem) ?? CauseInPlan(contender),
        ];
        var remedies = postmortem is null ? null : PostmortemWords.Advice(postmortem);
        if (remedies is not null && words.IsAveraged)
            remedies = $"For the worst run: {remedies}";
        var advice = string.Join(' ', new[] { BetterContenders(contender), remedies }.OfType<string>());
        var severity = contender.Fails ? Severity.Failure : Severity.Warning;
        return new Finding(severity, string.Join(' ', sentences.OfType<string>()), advice.Length > 0 ? advice : null)
        {
            Target = ComparisonPage.RankingId,
        };
    }

    private string? HowOften(Contender contender)
    {
        if (!words.IsAveraged || contender.Concern is not { } goal)
            return null;

        var what = goal.MetricName switch
        {
            _ when contender.Misses.Any() => "The threshold is missed",
            Metric.Trips => "Something trips",
            Metric.OverLimit => "A limit is exceeded",
            Metric.Unserved => "Load is shed",
            _ => "Someone is left short",
        };
        return $"{what} in {contender.SeedsMissing(goal).Count} of {contender.Result.Finished.Count} runs.";
    }

    private string? CauseInRun(Postmortem? postmortem)
    {
        if (postmortem?.Chief is not { } chief)
            return null;

        var story = PostmortemWords.Story(chief, postmortem.Record.Site.Faults, zone);
        return words.IsAveraged ? $"The worst has seed {postmortem.Seed}. {story}" : story;
    }

    private string? CauseInPlan(Contender contender)
    {
        if (contender.PlanViolations is not [var first, ..])
            return null;

        var largest = contender.PlanViolations.Where(each => each.Kind == first.Kind).MaxBy(each => each.Worst);
        return $"Its plan already falls short. {PostmortemWords.Story(largest ?? first, faults: [], zone)}";
    }

    /// <summary>Those that avoid the same trouble in the same runs, and do not fail in another way.</summary>
    private string? BetterContenders(Contender contender)
    {
        if (words.Contest.IsSweep || contender.Concern is not { } goal)
            return null;

        bool Avoids(Contender other) =>
            other is { Fails: false, IsYardstick: false }
            && (contender.Misses.Any() || other.SeedsMissing(goal).Count == 0);
        var better = words.Contest.Ranking.Where(Avoids).Select(other => other.Name).ToList();
        var verb = better.Count == 1 ? "avoids" : "avoid";
        return better.Count > 0 ? $"{Wording.FirstFew(better)} {verb} this." : null;
    }
}
