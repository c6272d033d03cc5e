using System.Globalization;
using GridTwin.Control;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A finished campaign, and the tables that show it.</summary>
/// <param name="Results">A row for each controller in each variant of the site.</param>
/// <param name="Provenance">What is needed to repeat the whole campaign.</param>
/// <param name="RunArguments">The command line of one row's run with one seed.</param>
internal sealed record StressFindings(
    CampaignResults Results,
    Provenance Provenance,
    Func<ControllerResult, int, IEnumerable<string>> RunArguments
)
{
    // A day's ageing is a hundredth of a percent, so small figures get four decimal places instead of two.
    private const double SmallFigure = 0.1;
    private const double SmallestShown = 0.00005;

    private const string OwedNote =
        "Cars that are still parked at the end are owed energy. Cost with owed includes its value, "
        + "since putting it off saves nothing.";

    /// <summary>Each <c>--sweep</c>.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; init; } = [];

    /// <summary>The worst runs that were played again, to see why they fell short.</summary>
    public IReadOnlyDictionary<ControllerResult, Postmortem> Postmortems { get; init; } =
        new Dictionary<ControllerResult, Postmortem>();

    public ContestWords Words { get; } = new(ContestOf(Results), Results.Campaign.Variants[0].Twin.Expected);

    /// <summary>Null without a sweep of several values.</summary>
    public SweepGrid? Grid =>
        Axes.Where(axis => axis.Steps.Count > 1).ToList() is { Count: > 0 } axes
            ? new SweepGrid(axes, Words.Contest.Contenders)
            : null;

    public ResultTable Ranking =>
        new ContestTables(Words).Ranking(Words.Contest.IsSweep ? "Combination" : "Controller");

    /// <summary>It has no rows for a sweep, whose variants are not rivals.</summary>
    public DisplayTable Wins =>
        new ContestTables(Words).Wins(ShownMetrics.Where(metric => Grid is null && metric.Name != Metric.DecisionTime));

    public IEnumerable<string> Warnings =>
        new[] { StressAssessment.EndOfLifeWarning(Words.Contest.Contenders, Site), OracleWarning }.OfType<string>();

    /// <summary>What parked cars are owed stands beside the cost, if any run leaves some.</summary>
    public IEnumerable<Metric> ShownMetrics
    {
        get
        {
            var headed = Metric.All.Where(metric => metric.Heading is not null && AppliesToAVariant(metric)).ToList();
            var ofOwed = headed.FindAll(metric => metric.Name is Metric.CostWithOwed or Metric.Owed);
            var others = headed.Except(ofOwed).ToList();
            return LeavesEnergyOwed ? [others[0], .. ofOwed, .. others.Skip(1)] : others;
        }
    }

    /// <summary>Null unless some run beats the oracle by more than the solver's gap.</summary>
    public string? OracleWarning
    {
        get
        {
            if (Results.OracleDefeats.MaxBy(defeat => defeat.Amount) is not { } largest)
                return null;

            var runs = Text.Count(Results.OracleDefeats.Count, "run");
            var amount = $"{Show(largest.Amount)} {Site.Currency}".TrimEnd();
            var sweep = Results.Campaign.Variants[largest.Run.Variant].Sets;
            var label = string.Join(' ', [largest.Run.Controller, .. sweep]);
            return $"The oracle is beaten by more than the solver's gap in {runs}, by up to {amount} "
                + $"({label} with seed {largest.Run.Seed}). The regret of such a run is given as 0, "
                + "and that of the other controllers in the same reality is too low.";
        }
    }

    public Site Site => Results.Campaign.Variants[0].Twin.Expected;

    public string Title
    {
        get
        {
            var campaign = Results.Campaign;
            var controllers = Text.Count(campaign.NamedControllers.Count, "controller");
            var runs = campaign.Runs == 1 ? "Monte Carlo run" : $"{campaign.Runs} Monte Carlo runs";
            return $"{controllers} on the same {runs}";
        }
    }

    public bool HasRequirements => Results.Checks.Count > 0;

    public bool Passes => Results.Checks.All(check => check.IsMet);

    public string? VerdictLine
    {
        get
        {
            if (!HasRequirements)
                return null;
            if (Passes)
                return "PASS: every requirement is met.";

            var unmet = Results.Checks.Count(check => !check.IsMet);
            return $"FAIL: {unmet} of {Text.Count(Results.Checks.Count, "check")} not met.";
        }
    }

    public string? FailuresLine
    {
        get
        {
            var failures = Results.Failures;
            if (failures.Count == 0)
                return null;

            var first = failures[0];
            var verb = failures.Count == 1 ? "is" : "are";
            return $"{Text.Count(failures.Count, "run")} failed and {verb} left out. "
                + $"The first, {first.Controller} with seed {first.Seed}: {first.Error}";
        }
    }

    private bool LeavesEnergyOwed { get; } = Results.Rows.Any(row => row.Sample(Metric.Owed)?.Mean > 0);

    /// <summary>The mean, and the half-width of its 95% confidence interval unless that would read as zero.</summary>
    public static string MeanText(Sample? sample) => sample is null ? "–" : MeanText(sample.Mean, sample.HalfWidth);

    public static string MeanText(double mean, double? halfWidth) =>
        halfWidth is >= SmallestShown and var shown ? $"{Show(mean)} ± {Show(shown)}" : Show(mean);

    public static string Show(double value)
    {
        var isSmall = Math.Abs(value) is >= SmallestShown and < SmallFigure;
        return isSmall ? value.ToString("F4", CultureInfo.InvariantCulture) : Figure.Show(value);
    }

    /// <summary>The values that the sweep gives the row's variant, each as <c>key=value</c>.</summary>
    public IReadOnlyList<string> SweepOf(ControllerResult row) => Results.Campaign.Variants[row.Variant].Sets;

    public string Label(ControllerResult row) => string.Join(' ', [row.Controller, .. SweepOf(row)]);

    /// <summary>The command that repeats the row's worst run.</summary>
    public string? ReplayCommandLine(ControllerResult row) =>
        Results.WorstSeed(row) is { } seed ? Provenance.CommandLine(RunArguments(row, seed)) : null;

    /// <summary>A column for each controller, a few at a time so that they fit a terminal.</summary>
    public IEnumerable<DisplayTable> Means(int columns) =>
        Results.Rows.GroupBy(row => row.Variant).SelectMany(variant => variant.Chunk(columns)).Select(MeansTable);

    public DisplayTable Differences(IEnumerable<Metric> metrics)
    {
        var rows = new List<DisplayTable.Row>();
        foreach (var (row, baseline) in Results.Pairs())
        {
            foreach (var metric in metrics)
            {
                if (row.Minus(baseline, metric.Name) is not { } difference)
                    continue;

                var sign = difference.Mean >= SmallestShown ? "+" : "";
                var size = $"{sign}{MeanText(difference)} {Words.Units.UnitOfDifference(metric.Name)}".TrimEnd();
                var result = Judge(new PairedDifference(difference, Results.Campaign.IsRandom), metric, row, baseline);
                string[] cells = [Label(row), Label(baseline), metric.Heading ?? "", result, size];
                rows.Add(new DisplayTable.Row(cells));
            }
        }

        return new DisplayTable(
            "Paired differences",
            ["Controller", "Against", "Metric", "Result", "Difference"],
            rows,
            "Runs with the same seed are compared."
                + (
                    Words.IsAveraged ? " Each ± is a 95% confidence interval, and noise is one that includes zero." : ""
                ),
            TextColumns: 4
        );
    }

    public DisplayTable Requirements() =>
        new(
            "Requirements",
            ["Requirement", "Controller", "Result", "Value"],
            [.. Results.Checks.Select(RequirementRow)],
            TextColumns: 3
        );

    private static Contest ContestOf(CampaignResults results)
    {
        var campaign = results.Campaign;
        var isSweep = campaign.Variants.Count > 1;
        var checks = results.Checks.ToLookup(check => check.Result);
        Contender ContenderOf(ControllerResult row)
        {
            var settings = isSweep ? campaign.Variants[row.Variant].Sets : [];
            string[] controller = isSweep && campaign.NamedControllers.Count == 1 ? [] : [row.Controller];
            return new Contender(string.Join(' ', [.. controller, .. settings.Select(SweepAxis.Short)]), row)
            {
                ShortName = string.Join(" / ", [.. controller, .. settings.Select(SweepAxis.ValueOf)]),
                Checks = [.. checks[row]],
                IsYardstick = row.Controller.Split(':')[0] == Controllers.Oracle,
            };
        }

        // The costs leave out what the variants of a sweep cost to buy, so none of those is the best.
        List<Contender> contenders = [.. results.Rows.Select(ContenderOf)];
        return isSweep
            ? new Contest(contenders, campaign.IsRandom) { IsSweep = true }
            : Contest.Of(contenders, campaign.IsRandom);
    }

    private static string Judge(
        PairedDifference difference,
        Metric metric,
        ControllerResult row,
        ControllerResult baseline
    )
    {
        if (!difference.IsEstablished)
            return ContestTables.HowSure(difference);

        // Paying less while owing more or delivering less, or the reverse, is neither better nor worse.
        var isHigher = difference.Mean > 0;
        var owesOtherwise = row.Minus(baseline, Metric.Owed) is { Mean: not 0 };
        var sameWay = isHigher ? 1 : -1;
        var energyFollows =
            sameWay * row.Minus(baseline, Metric.Delivered)?.Mean >= 1
            || sameWay * row.Minus(baseline, Metric.Unserved)?.Mean <= -1;
        var isNeutral = metric.Name switch
        {
            Metric.TotalCost => owesOtherwise || energyFollows,
            Metric.CostWithOwed => energyFollows,
            Metric.Owed => owesOtherwise,
            _ => false,
        };
        var merit = isHigher == metric.MoreIsBetter ? "better" : "worse";
        var result = isNeutral ? (isHigher ? "higher" : "lower") : merit;
        return difference.Certainty == Certainty.OneRun ? $"{result} in one run" : result;
    }

    private static DisplayTable.Row MeansRow(Metric metric, ControllerResult[] results) =>
        new([metric.Heading ?? "", .. results.Select(result => MeanText(result.Sample(metric.Name)))]);

    private bool AppliesToAVariant(Metric metric) =>
        Results.Campaign.Variants.Any(variant => metric.AppliesTo(variant.Twin.Expected));

    private DisplayTable MeansTable(ControllerResult[] results)
    {
        var title = string.Join(" · ", ["Mean ± 95% confidence interval", .. SweepOf(results[0])]);
        var corner = Site.Currency.Length > 0 ? $"Money in {Site.Currency}" : "";
        string[] headings = [corner, .. results.Select(result => result.Controller)];
        var rows = ShownMetrics.Select(metric => MeansRow(metric, results));
        return new DisplayTable(title, headings, [.. rows], string.Join(' ', NotesOn(results)));
    }

    private IEnumerable<string> NotesOn(ControllerResult[] results)
    {
        if (LeavesEnergyOwed)
            yield return OwedNote;

        var penalised = results.Where(Results.RowsWithRegretFromPenalties.Contains).ToList();
        if (penalised.Count > 0)
        {
            var controllers = string.Join(" and ", penalised.Select(row => row.Controller));
            yield return $"The regret of {controllers} is mostly penalties for missed targets and limits, "
                + "and not money paid.";
        }
    }

    private DisplayTable.Row RequirementRow(RequirementCheck check)
    {
        var result = check switch
        {
            { IsMet: true } => "met",
            { Result.FailedRuns: > 0 } => "NOT MET: runs failed",
            _ => "NOT MET",
        };
        var value = check.Value is { } number
            ? Words.Units.WithUnit(Text.Number(number), check.Requirement.MetricName)
            : "–";
        return new DisplayTable.Row([check.Requirement.Text, Label(check.Result), result, value])
        {
            IsFailed = !check.IsMet,
        };
    }
}
