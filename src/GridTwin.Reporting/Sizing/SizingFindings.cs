using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Puts a sizing study into words.</summary>
/// <param name="Result">What the study found.</param>
/// <param name="Site">The site as the twin states it.</param>
/// <param name="Controller">The controller under which designs were tested.</param>
/// <param name="Runs">How many runs each design had.</param>
internal sealed record SizingFindings(SizingResult Result, Site Site, string Controller, int Runs)
{
    private const double MaxSampleError = 0.02;
    private const double MinSurvivingShare = 0.5;
    private const double MinSavingShare = 0.001;

    public Sizing Sizing => Result.Sizing;

    public bool IsMet => Result.Final.Chosen is not null;

    public Assessment Assessment => new(Headline, All);

    /// <summary>Null for a site that supplies nobody.</summary>
    public Delivery? Delivery { get; } = Delivery.Of([.. Result.Paper.All.Select(each => each.Result)]);

    private MetricUnits Units => new(Site);

    private string Headline
    {
        get
        {
            var stage = Result.Final;
            if (stage.Chosen is not { } chosen)
                return $"No design in range meets {Requirements(stage.Unmet)} {Where(stage)}.";

            if (
                ReferenceOf(stage) is var (reference, name)
                && chosen.RankingCost - reference.RankingCost is >= 1 and var loss
            )
            {
                return $"The design with {Describe(chosen.Design)} does not pay {Where(stage)}: "
                    + $"it loses {Money(loss)} against {name}.";
            }

            var cost = $"a life-cycle cost of {Money(chosen.LifeCycleCost)} {Where(stage)}";
            var caveat = stage.Eased.Count > 0 ? $", though no size meets {Requirements(stage.Eased)}" : "";
            return $"Choose {Describe(chosen.Design)}, for {cost}{Payback(stage, chosen)}{Energy(chosen)}{caveat}.";
        }
    }

    private IEnumerable<Finding> All =>
        [
            .. Result.Final.Unmet.Select(Unmet).Select(OnDesigns),
            .. Stages.SelectMany(stage => stage.Eased.Select(miss => OnDesigns(Eased(stage, miss)))),
            .. OfSaving(),
            .. OfTest().Select(OnDesigns),
            .. OfReference().Select(OnDesigns),
            .. OfSolves(),
            .. AtBounds().Select(OnDesigns),
            .. OfPeriod(),
        ];

    public IEnumerable<SizingStage> Stages => Result.Tested is { } tested ? [Result.Paper, tested] : [Result.Paper];

    public string Where(SizingStage stage) => ReferenceEquals(stage, Result.Paper) ? "on paper" : $"under {Controller}";

    private static string Requirements(IEnumerable<UnmetRequirement> misses) =>
        Wording.List(misses.Select(miss => $"'{miss.Check.Requirement.Text}'"));

    private static string Percent(double share) => $"{Figure.Format(100 * share, places: 1)}%";

    private static Finding OnDesigns(Finding finding) => finding with { Target = SizingFolder.DesignsId };

    private string ValueOf(RequirementCheck check) => Units.ValueOf(check);

    private static string Bounds(UnmetRequirement miss) =>
        Wording.List(miss.Bounds.Select(choice => $"{choice.Path} ({Text.Number(choice.Max)})"));

    private string Money(double amount) => $"{Figure.Format(amount, places: 0)} {Site.Currency}".TrimEnd();

    private string Describe(Design design) =>
        Wording.List(
            Sizing.Choices.Zip(design.Sizes, (choice, size) =>
                $"{choice.Path} = {Text.Number(size)}" + (choice.ProductOf(size)?.Name is { } name ? $" ({name})" : "")
            )
        );

    /// <summary>A reference that leaves vehicles short buys less energy, so no saving against it is quoted.</summary>
    private static (Appraisal Appraisal, string Name)? ReferenceOf(SizingStage stage)
    {
        if (stage.Least is { } least && least.Meets(stage.Requirements))
            return (least, "the least sizes");
        return stage.SupplyOnly is { } supplyOnly ? (supplyOnly, "buying only connection and chargers") : null;
    }

    private string Energy(Appraisal chosen) =>
        Delivery is null
            ? ""
            : $", delivering {Wording.Amount(chosen.RunsPerYear * Delivery.Kwh(chosen.Result))} kWh a year "
                + $"to {Delivery.Takers}";

    private string EnergyAgainst(Appraisal own, Appraisal other) =>
        Delivery is null
            ? ""
            : $" In a year it delivers {Delivery.Against(own.Result, other.Result, Units, own.RunsPerYear)}.";

    private IEnumerable<Finding> OfSaving()
    {
        var stage = Result.Final;
        if (
            stage.Chosen is not { } chosen
            || ReferenceOf(stage) is not var (reference, name)
            || reference.Design == chosen.Design
        )
        {
            yield break;
        }

        var saving = reference.YearCost - chosen.YearCost;
        var capital = Sizing.CapitalCost(chosen.Design) - Sizing.CapitalCost(reference.Design);
        static string Side(double extra) => extra < 0 ? "less" : "more";
        var text =
            $"Against {name}, it costs {Money(Math.Abs(capital))} {Side(capital)} to buy and {Money(Math.Abs(saving))} "
            + $"{Side(-saving)} a year to run {Where(stage)}.{EnergyAgainst(chosen, reference)}";
        var loses = chosen.RankingCost - reference.RankingCost >= 1;
        var advice = loses ? $"With this controller, {Describe(reference.Design)} is the better buy." : null;
        yield return new Finding(loses ? Severity.Warning : Severity.Info, text, advice)
        {
            Target = SizingFolder.ChoiceId,
        };
    }

    /// <summary>
    /// Many designs are planned, and a gap casts doubt on the choice only through the design that has it.
    /// </summary>
    private IEnumerable<Finding> OfSolves()
    {
        const int MaxDesigns = 3;
        var optimum = Result.Paper.Chosen?.Design;
        var doubtful = Result.Plans.Where(plan => PlanComparison.SolverWarnings([plan.Solve]).Any()).ToList();
        var ranked = doubtful.OrderByDescending(plan => (plan.Design == optimum, plan.Solve.Gap));
        foreach (var (design, solve) in ranked.Take(MaxDesigns))
        {
            var role = design == optimum ? "the optimum on paper" : "a design that was not chosen";
            var warning = string.Join(' ', PlanComparison.SolverWarnings([solve]));
            var advice = solve.HitTimeLimit ? "Raise --time-limit." : null;
            var text = $"The plan for {Describe(design)}, {role}, may cost too much. {warning}";
            yield return OnDesigns(new Finding(Severity.Warning, text, advice));
        }

        if (doubtful.Count > MaxDesigns)
            yield return new Finding(Severity.Warning, $"In all, {doubtful.Count} plans ended outside the gap.");
    }

    private static string Payback(SizingStage stage, Appraisal chosen)
    {
        if (ReferenceOf(stage) is not var (reference, against))
            return "";

        return chosen.PaybackYears(reference) is { } years
            ? $" and a payback of {Figure.Format(years, places: 1)} years against {against}"
            : "";
    }

    private Finding Unmet(UnmetRequirement miss)
    {
        var text =
            $"'{miss.Check.Requirement.Text}' fails {Where(Result.Final)}: "
            + $"it is {ValueOf(miss.Check)} with the largest sizes.";
        if (miss.Bounds.Count > 0)
        {
            var bound = $"{text} The bound in the way is the max of {Bounds(miss)}.";
            return new Finding(Severity.Failure, bound, "Raise it, or ease the requirement with --require.");
        }

        return new Finding(
            Severity.Failure,
            $"{text} No bound is in the way: doubling them all does not help.",
            AdviceWithoutBound(Result.Final)
        );
    }

    private Finding Eased(SizingStage stage, UnmetRequirement miss)
    {
        var text =
            $"Even the largest sizes have {miss.Check.Requirement.MetricName} of up to {ValueOf(miss.Check)} "
            + $"{Where(stage)}, so designs are only held to about as little as those have.";
        var advice =
            miss.Bounds.Count > 0 ? $"Raising the max of {Bounds(miss)} would help." : AdviceWithoutBound(stage);
        return new Finding(Severity.Warning, text, advice);
    }

    private string AdviceWithoutBound(SizingStage stage) =>
        ReferenceEquals(stage, Result.Paper)
            ? "Look with 'gridtwin plan' for a limit that is not being sized, or a stay that is too short."
            : "Look with 'gridtwin run' at the drivers, the faults and any low penalty, or try another --controller.";

    private IEnumerable<Finding> OfTest()
    {
        if (Result is not { Tested: { Chosen: { } chosen } tested, Paper.Chosen: { } optimum })
            yield break;

        var runs = $"{Where(tested)} in {Text.Count(Runs, "run")}";
        if (chosen.Design == optimum.Design)
        {
            yield return new Finding(Severity.Info, $"The optimum on paper meets the requirements {runs}.");
        }
        else
        {
            var failed = tested.Requirements.Select(tested.First.Check).Where(check => !check.IsMet);
            var misses = Wording.List(failed.Select(Units.Miss));
            var extra = Money(Sizing.CapitalCost(chosen.Design) - Sizing.CapitalCost(optimum.Design));
            yield return new Finding(
                Severity.Warning,
                $"The optimum on paper, {Describe(optimum.Design)}, misses {misses} {runs}. "
                    + $"Enlarging it costs {extra} more to buy."
            );
        }

        if (Result.SurvivingShare is { } share)
        {
            var text = $"{(share > 0 ? Percent(share) : "None")} of the saving on paper survives {Where(tested)}.";
            yield return share >= MinSurvivingShare
                ? new Finding(Severity.Info, text)
                : new Finding(Severity.Warning, text, "Another --controller may keep more of it.");
        }

        var cheapest = tested.All.Where(each => each.Meets(tested.Requirements)).MinBy(each => each.RankingCost)
            ?? chosen;
        var saving = chosen.RankingCost - cheapest.RankingCost;
        if (saving > MinSavingShare * Math.Abs(chosen.RankingCost))
        {
            yield return new Finding(
                Severity.Info,
                $"{Describe(cheapest.Design)} also meets the requirements {Where(tested)}, "
                    + $"and costs {Money(saving)} less there.{EnergyAgainst(cheapest, chosen)}"
            );
        }
    }

    private IEnumerable<Finding> OfReference()
    {
        var paper = Result.Paper;
        if (paper.Chosen is null || paper.Least?.Meets(paper.Requirements) != false)
            yield break;

        yield return new Finding(
            Severity.Warning,
            "The least sizes do not meet the requirements, so the NPV and payback against them compare unlike service.",
            paper.SupplyOnly is { } supplyOnly
                ? $"Go by those against buying only connection and chargers: {Describe(supplyOnly.Design)}."
                : "Go by the life-cycle cost."
        );
    }

    private IEnumerable<Finding> AtBounds() =>
        Sizing
            .Choices.Where(
                (choice, index) => choice.Max > choice.Min && Result.Paper.Chosen?.Design[index] == choice.Max
            )
            .Select(choice => new Finding(
                Severity.Info,
                $"{choice.Path} is at its largest, {Text.Number(choice.Max)}.",
                "If more is possible, offer it."
            ));

    private IEnumerable<Finding> OfPeriod()
    {
        if (Result.SampleError is { } error)
        {
            var text =
                $"The sizes were chosen on {Result.Sample.Count} representative days, whose running cost is "
                + $"{Percent(Math.Abs(error))} {(error < 0 ? "below" : "above")} that of the whole run. "
                + "All costs shown are those of the whole run.";
            yield return Math.Abs(error) <= MaxSampleError
                ? new Finding(Severity.Info, text)
                : new Finding(
                    Severity.Warning,
                    text,
                    "More --representative-days help, unless the site stores energy from one day for another."
                );
        }

        if (Sizing.RunsPerYear(Site.Time) > 1)
        {
            yield return new Finding(
                Severity.Info,
                $"The run of {Text.Span(Site.Time.End - Site.Time.Start)} stands for the whole year, "
                    + "and pays its share of each month's charges.",
                "Where the weather, prices or demand vary with the season, use a year."
            );
        }
    }
}
