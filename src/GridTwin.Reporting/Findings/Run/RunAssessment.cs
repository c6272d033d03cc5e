using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The headline and the findings of a run or a validation, ranked by what they cost people.</summary>
internal sealed class RunAssessment
{
    // A smaller departure from the planned cost needs no finding.
    private const double NotableShareOfCost = 0.01;

    private readonly RunFindings _run;
    private readonly RunRecord _record;
    private readonly Wording _words;
    private readonly List<ShortDriver> _drivers;
    private readonly DriverFindings _driverFindings;
    private readonly BaselineFindings? _baseline;

    private RunAssessment(RunFindings run)
    {
        _run = run;
        _record = run.Record;
        _words = new Wording(run.Provenance.Site);
        _drivers = run.ShortDrivers();
        _driverFindings = new DriverFindings(run.Provenance.Site);
        _baseline = run.Baseline is { } baseline ? new BaselineFindings(_record, baseline) : null;
    }

    /// <summary>Null for a plan, which has not been put to the test.</summary>
    public static Assessment? Of(RunFindings run) =>
        run.Record.Realised is null ? null : new RunAssessment(run).Assess();

    private Assessment Assess()
    {
        var harms = WithVerdict(Harms());
        var ofBackend = BackendFindings.Of(_record)?.Findings() ?? [];
        List<Finding> findings = [.. Cautions(), .. OverRuns(), .. harms, .. ofBackend, .. Comparisons()];
        return new Assessment(Headline(harms), findings);
    }

    private string Headline(List<Finding> harms)
    {
        var service = Service();
        if (!_run.IsComplete)
        {
            var soFar = _record.Violations.Count > 0 ? $"; until then, {service}" : "";
            var ending = _record.Failure is null ? "covers only the time up to" : "failed at";
            return $"The run {ending} {_words.Time(_record.Site.Time.End)}, so it has no verdict{soFar}.";
        }

        if (_run.Verdict is { } verdict)
            return VerdictHeadline(verdict, service);

        var money = _baseline?.Clause ?? Cost();
        if (_record.Backend?.Problems.Sum(problem => problem.Count) is > 0 and var mistakes)
            service += $", {(harms.Count == 0 ? "but" : "and")} the backend makes {Text.Count(mistakes, "mistake")}";

        var hasFailure = harms.Exists(finding => finding.Severity == Severity.Failure);
        return Wording.Capitalised(hasFailure ? $"{service}; the run {money}." : $"{money}; {service}.");
    }

    private string VerdictHeadline(Verdict verdict, string service)
    {
        var result = verdict.Passes ? "passes" : "fails";
        var money = _baseline is null ? "" : $"; it {_baseline.Clause}";
        if (verdict.Outcomes is not { } outcomes)
            return $"The schedule {result}: {service}{money}.";

        var share =
            $"{outcomes.FailedRuns} of {outcomes.Runs} Monte Carlo runs {(outcomes.FailedRuns == 1 ? "has" : "have")}";
        return $"The schedule {result}: {share} a violation; in the first run, {service}{money}.";
    }

    private string Service()
    {
        if (_record.Violations.Count == 0 && _run.Verdict is { Tolerated.Count: > 0 })
            return "no violation is beyond the tolerances";

        // A cause that is only the lack of any other has no place in a headline.
        var worst = _drivers.Find(driver => driver.Cause != ShortfallCause.TurnedAway);
        var reason = worst is { Cause: not (ShortfallCause.NotGiven or ShortfallCause.Tripped) }
            ? _driverFindings.Reason(worst)
            : null;
        return new ServiceSummary(_record).Clause(reason);
    }

    private string Cost()
    {
        var ledger = _record.Outcome;
        var amount = _words.Money(Math.Abs(ledger.TotalCost));
        var money = ledger.TotalCost <= -Figure.SmallestShown ? $"earns {amount}" : $"costs {amount}";
        var hasCars = _record.Site.Assets.Any(asset => asset is CarPark or Vehicle);
        var energy = hasCars ? $" and delivers {Wording.Kwh(ledger.EvDeliveredKwh)} to cars" : "";
        var isOwing = ledger.EvOwedKwh >= Figure.SmallestShown;
        return money + energy + (isOwing ? $", with {Wording.Kwh(ledger.EvOwedKwh)} still owed to parked ones" : "");
    }

    /// <summary>
    /// Lost supply comes first, then the drivers by their missing energy, and then the rest by its duration.
    /// </summary>
    private List<Finding> Harms()
    {
        var remedies = _run.IsComplete ? Remedies.For(_record, _run.ControllerName, _drivers) : [];
        var advice = new AdviceText(_record, remedies, _run.Trials);
        var violations = new ViolationFindings(_record, new Severities(_record.Site, _drivers));

        var ofDrivers = _drivers
            .GroupBy(driver => driver.Concern)
            .OrderByDescending(alike => alike.Sum(driver => driver.ShortfallKwh))
            .Select(alike => (Concern: alike.Key, Finding: _driverFindings.Of([.. alike])));
        var ofKinds = _record
            .Violations.Where(violation => violation.Kind != Violation.ShortfallKind)
            .GroupBy(violation => violation.Kind)
            .OrderBy(alike => (ViolationKind.Of(alike.Key).Nature, alike.Key != ProtectionTrip.Kind))
            .ThenByDescending(SiteLimits.MinutesCoveredBy)
            .ToLookup(
                alike => ViolationKind.Of(alike.Key).Nature == ViolationNature.Blackout,
                alike => (Concern: alike.Key, Finding: violations.Of([.. alike]))
            );
        var ranked = ofKinds[true]
            .Concat(ofDrivers)
            .Concat(ofKinds[false])
            .OrderByDescending(harm => harm.Finding.Severity);
        return [.. ranked.Select(harm => harm.Finding with { Advice = advice.For(harm.Concern) })];
    }

    /// <summary>The verdict is the user's own measure, so a schedule has a failure if and only if it fails.</summary>
    private List<Finding> WithVerdict(List<Finding> harms)
    {
        if (_run.Verdict is not { } verdict || harms.Count == 0)
            return harms;

        var worst = harms.Max(finding => finding.Severity);
        Finding Judged(Finding finding)
        {
            var severity = verdict.Passes
                ? (Severity)Math.Min((int)finding.Severity, (int)Severity.Warning)
                : finding.Severity;
            var isDecisive = verdict is { Passes: false, Outcomes: null } && severity == worst;
            var text = verdict.Outcomes is null ? finding.Text : $"First run: {finding.Text}";
            return finding with { Severity = isDecisive ? Severity.Failure : severity, Text = text };
        }

        return harms.ConvertAll(Judged);
    }

    /// <summary>
    /// One finding for each kind of violation in the Monte Carlo runs, about the asset that has it most often.
    /// </summary>
    private IEnumerable<Finding> OverRuns()
    {
        if (_run.Verdict is not { Outcomes: { } outcomes } verdict)
            yield break;

        var kinds = outcomes
            .ViolationProbabilities.GroupBy(probability => probability.Largest.Kind)
            .OrderBy(alike => ViolationKind.Of(alike.Key).Nature);
        foreach (var (rank, alike) in kinds.Index())
        {
            var (runs, largest, seed) = alike.First();
            var happens =
                alike.Key == Violation.ShortfallKind
                    ? $"{largest.Asset} leaves short"
                    : $"{ViolationKind.Of(alike.Key).Happens} at {largest.Asset}";
            var others = alike.Count() - 1;
            var elsewhere = others > 0 ? $" It also happens to {Text.Count(others, "other")}." : "";
            var text =
                $"In {runs} of {outcomes.Runs} runs {happens}, by up to {Wording.Size(largest)} (with seed {seed})."
                + elsewhere;
            var isHarmful = rank == 0 || ViolationKind.Of(alike.Key).Nature <= ViolationNature.Excess;
            var severity = !verdict.Passes && isHarmful ? Severity.Failure : Severity.Warning;
            yield return new Finding(severity, text) { Target = RunFindings.ProbabilitiesId };
        }
    }

    private IEnumerable<Finding> Cautions() =>
        PlanComparison
            .Warnings(_record)
            .Concat(_run.Warnings)
            .Select(text => new Finding(text == _record.Failure ? Severity.Failure : Severity.Warning, text));

    private IEnumerable<Finding> Comparisons()
    {
        if (_baseline is not null)
            yield return _baseline.Finding();

        var difference = _record.Outcome.TotalCost - _record.Planned.TotalCost;
        var least = Math.Max(Figure.SmallestShown, NotableShareOfCost * Math.Abs(_record.Planned.TotalCost));
        var largest = _run.Explanation?.Parts.MaxBy(part => Math.Sign(difference) * part.Cost);
        if (largest is null || Math.Abs(difference) < least)
            yield break;

        var text =
            $"The run {new CostComparison(_record, _record with { Realised = null }).Clause("its plan")}. "
            + $"The largest cause is: {largest.Description} ({_words.WithCurrency(Figure.Signed(largest.Cost))}).";
        yield return new Finding(Severity.Info, text) { Target = RunFindings.CausesId };
    }
}
