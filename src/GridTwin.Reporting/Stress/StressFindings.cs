using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A finished campaign, and the tables that show it.</summary>
/// <param name="Standings">Its rows.</param>
/// <param name="Provenance">What repeats all of it.</param>
/// <param name="RunArguments">The command line of one row's run with one seed.</param>
internal sealed record StressFindings(
    CampaignResults Standings,
    Provenance Provenance,
    Func<ControllerResult, int, IEnumerable<string>> RunArguments
)
{
    public static IReadOnlyList<Metric> Shown { get; } = [.. Metric.All.Where(metric => metric.Heading is not null)];

    public Site Site => Standings.Campaign.Variants[0].Twin.Expected;

    public string Title =>
        $"{Text.Count(Standings.Campaign.NamedControllers.Count, "controller")} through the same {(Standings.Campaign.Runs == 1 ? "reality" : $"{Standings.Campaign.Runs} realities")}";

    public bool Passes => Standings.Checks.All(check => check.IsMet);

    public string? VerdictLine =>
        Standings.Checks.Count == 0 ? null
        : Passes ? "PASS: every requirement is met."
        : $"FAIL: {Standings.Checks.Count(check => !check.IsMet)} of {Text.Count(Standings.Checks.Count, "check")} not met.";

    public string? FailuresLine =>
        Standings.Failures is [var first, ..]
            ? $"{Text.Count(Standings.Failures.Count, "run")} failed and {(Standings.Failures.Count == 1 ? "is" : "are")} left out. The first, {first.Controller} with seed {first.Seed}: {first.Error}"
            : null;

    public static string MeanText(Sample? sample) =>
        sample is null
            ? "–"
            : Show(sample.Mean) + (sample.HalfWidth is >= 0.00005 and var halfWidth ? $" ± {Show(halfWidth)}" : "");

    /// <summary>A day's ageing is a hundredth of a percent, so small figures get more places.</summary>
    public static string Show(double value) =>
        Math.Abs(value) is >= 0.00005 and < 0.1
            ? value.ToString("F4", System.Globalization.CultureInfo.InvariantCulture)
            : Figure.Show(value);

    public IReadOnlyList<string> SetsOf(ControllerResult row) => Standings.Campaign.Variants[row.Variant].Sets;

    public string Label(ControllerResult row) => string.Join(' ', [row.Controller, .. SetsOf(row)]);

    public string? Replay(ControllerResult row) =>
        Standings.WorstSeed(row) is { } seed ? Provenance.CommandLine(RunArguments(row, seed)) : null;

    /// <summary>A column for each controller, a few at a time so that they fit a terminal.</summary>
    public IEnumerable<DisplayTable> Means(int columns) =>
        Standings
            .Rows.GroupBy(row => row.Variant)
            .SelectMany(variant => variant.Chunk(columns))
            .Select(rows => new DisplayTable(
                string.Join(' ', ["Mean ± 95% confidence interval", .. SetsOf(rows[0]).Select(set => $"· {set}")]),
                [Site.Currency.Length > 0 ? $"Money in {Site.Currency}" : "", .. rows.Select(row => row.Controller)],
                [
                    .. Shown.Select(metric => new DisplayTable.Row([
                        metric.Heading ?? "",
                        .. rows.Select(row => MeanText(row.Sample(metric.Name))),
                    ])),
                ]
            ));

    public DisplayTable Differences(IEnumerable<Metric> metrics)
    {
        static string Reading(Sample difference, Metric metric) =>
            Math.Abs(difference.Mean) + difference.HalfWidth < 1e-9 ? "the same"
            : difference.IsWithinNoise ? "within the noise"
            : difference.Mean > 0 == metric.MoreIsBetter ? "better"
            : "worse";

        var rows =
            from pair in Standings.Pairs()
            from metric in metrics
            let difference = pair.Row.Minus(pair.Baseline, metric.Name)
            where difference is not null
            select new DisplayTable.Row([
                Label(pair.Row),
                Label(pair.Baseline),
                metric.Heading ?? "",
                Reading(difference, metric),
                (difference.Mean >= 0.00005 ? "+" : "") + MeanText(difference),
            ]);
        return new(
            "Paired differences",
            ["This", "Against", "In", "Is", "By"],
            [.. rows],
            "Taken reality by reality. Within the noise means that the 95% interval includes zero.",
            TextColumns: 4
        );
    }

    public DisplayTable Requirements() =>
        new(
            "Requirements",
            ["Requirement", "Controller", "Result", "Value"],
            [
                .. Standings.Checks.Select(check => new DisplayTable.Row([
                    check.Requirement.Text,
                    Label(check.Standing),
                    check.IsMet ? "met"
                    : check.Standing.FailedRuns > 0 ? "NOT MET: runs failed"
                    : "NOT MET",
                    check.Value is { } value ? Text.Number(value) : "–",
                ])),
            ],
            TextColumns: 3
        );
}
