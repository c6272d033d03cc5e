using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Puts the result of a search for a failure into words.</summary>
/// <param name="Result">What the search found.</param>
/// <param name="Controller">The name of the controller that was tested.</param>
/// <param name="Site">The site in the scenario that was found, with its faults.</param>
/// <param name="Postmortem">That scenario's run. Null if the controller crashes in it.</param>
/// <param name="ReplayCommand">Repeats the failure. It is null if none was found.</param>
internal sealed record BreakFindings(
    FailureSearchResult Result,
    string Controller,
    Site Site,
    Postmortem? Postmortem,
    string? ReplayCommand
)
{
    private const int MaxCausesInHeadline = 2;

    public Attempt Attempt => Result.Attempt;

    public Assessment Assessment => Attempt.IsBroken ? new(Broken(), OfFailure()) : new(NotBroken(), OfNearestMiss());

    private MetricUnits Units => new(Site);

    private DateTimeZone Zone => Site.Time.Zone;

    private string Tries => Result.SearchRuns == 1 ? "1 try" : $"{Result.SearchRuns} tries";

    private List<string> Causes =>
        [
            .. Site.Faults.Select(fault =>
                $"{PostmortemWords.Of(fault)} {ClockText.When(fault.Start, fault.End, Zone)}"
            ),
            .. Attempt.Scenario.Conditions(),
        ];

    public DisplayTable Requirements()
    {
        DisplayTable.Row Row(Requirement requirement, double value)
        {
            var isMet = requirement.IsMetBy(value);
            return new([requirement.Text, isMet ? "met" : "NOT MET", Units.ValueOf(requirement, value)])
            {
                IsFailed = !isMet,
            };
        }

        var rows = Attempt.Values.Select(each => Row(each.Requirement, each.Value));
        return new DisplayTable("Requirements", ["Requirement", "Result", "Value"], [.. rows], TextColumns: 2);
    }

    public DisplayTable CausesAsWritten()
    {
        var title = Attempt.IsBroken
            ? "The fewest and mildest causes found"
            : "The scenario that came closest to failing";
        var rows = Attempt.Scenario.Describe().Select(cause => new DisplayTable.Row([cause]));
        return new DisplayTable(title, ["As the twin file spells them"], [.. rows]);
    }

    private static Finding OnTimeline(Severity severity, string text, string? advice = null) =>
        new(severity, text, advice) { Target = FailureTimeline.Id };

    private string Broken()
    {
        var misses = Attempt
            .Values.Where(each => !each.Requirement.IsMetBy(each.Value))
            .Select(each => Units.Miss(each.Requirement, each.Value));
        var failure = Attempt.Crash is null ? Wording.List(misses) : "to finish the run";
        var when = Causes switch
        {
            [] => "even though nothing goes wrong",
            { Count: <= MaxCausesInHeadline } causes => $"when {Wording.List(causes)}",
            var causes => $"when {causes.Count} things go wrong together",
        };
        return $"BROKEN: {Controller} fails {failure} {when}.";
    }

    private string NotBroken() =>
        $"NOT BROKEN: {Controller} met every requirement in {Tries}, drawn from the "
        + $"{Text.Count(Result.StressorCount, "possible cause")} in the twin.";

    private IEnumerable<Finding> OfFailure()
    {
        if (Attempt.Crash is { } crash)
            yield return new Finding(Severity.Failure, crash);
        else
            yield return Damage();

        var causeCount = Attempt.Scenario.CauseCount;
        if (causeCount == 0)
        {
            var seed = Site.DrawsSessions || Result.SearchRuns > 1 ? $" with seed {Attempt.Scenario.Seed}" : "";
            yield return new Finding(Severity.Info, $"The failure needs no fault and no forecast error{seed}.");
            yield break;
        }

        var listed = Causes.Count > MaxCausesInHeadline ? $"It fails when {Wording.List(Causes)}. " : "";
        var needed = causeCount == 1 ? "Without this cause" : "Without any one of these causes";
        yield return OnTimeline(
            Severity.Info,
            $"{listed}{needed}, the run holds. The search found a failure in {Tries}, "
                + $"and made it as mild as it could in {Text.Count(Result.ShrinkRuns, "more run")}. "
                + "It does not say how likely that is."
        );
    }

    private Finding Damage()
    {
        if (Postmortem is not { Chief: { } chief } postmortem)
        {
            var (goal, value) = Attempt.Nearest;
            var text = $"{goal.MetricName} is {Units.ValueOf(goal, value)}";
            return OnTimeline(Severity.Failure, $"{text}, against a threshold of {Text.Number(goal.Threshold)}.");
        }

        var count = postmortem.Violations.Count();
        var others = count > 1 ? $" It is one of {count} such violations." : "";
        var story = PostmortemWords.Story(chief, faults: [], Zone) + others;
        return OnTimeline(Severity.Failure, story, PostmortemWords.Advice(postmortem)) with
        {
            Period = new Interval(chief.Start, chief.End),
        };
    }

    private IEnumerable<Finding> OfNearestMiss()
    {
        if (Result.StressorCount == 0)
        {
            yield return new Finding(
                Severity.Warning,
                "The twin names nothing that can go wrong, so the search had next to nothing to try.",
                "Add faults, forecast errors or driver behaviour under 'reality:'."
            );
        }

        var (goal, value) = Attempt.Nearest;
        var when = Causes.Count > 0 ? $"when {Wording.FirstFew(Causes)}" : "with nothing going wrong";
        var heat =
            Attempt.TripHeatPercent > 0
                ? $" The hottest device reached {Figure.Format(Attempt.TripHeatPercent, 1)}% of a trip."
                : "";
        yield return OnTimeline(
            Severity.Info,
            $"No try came nearer to missing '{goal.Text}' than {Units.ValueOf(goal, value)}, {when}.{heat}"
        );
        yield return new Finding(Severity.Info, "This does not prove that it cannot fail.");
    }
}
