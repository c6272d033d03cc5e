using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A plan or a run, with its validation and the explanation of its cost where those were asked for.</summary>
internal sealed record RunFindings(
    RunRecord Record,
    Provenance Provenance,
    Verdict? Verdict = null,
    ShapleyExplanation? Explanation = null
)
{
    public const string CausesId = "causes";
    public const string ProbabilitiesId = "probabilities";

    public Baseline? Baseline { get; init; }

    /// <summary>The remedies that were checked by a run.</summary>
    public IReadOnlyList<Trial> Trials { get; init; } = [];

    /// <summary>What went wrong after the run itself.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>False for a run that was interrupted, has failed or is still going on.</summary>
    public bool IsComplete =>
        Record is { IsPartial: false, Failure: null } && Record.Site.Time.End >= Provenance.Site.Time.End;

    public string ControllerName => Provenance.Controller ?? "plan";

    public string? VerdictLine
    {
        get
        {
            if (Verdict is null)
                return null;

            var result = Verdict.Passes ? "PASS" : "FAIL";
            if (Verdict.Outcomes is { } outcomes)
                return $"{result}: {outcomes.FailedRuns} of {outcomes.Runs} Monte Carlo runs have a violation.";

            var count = Record.Violations.Count;
            var violations = count == 0 ? "no violations" : Text.Count(count, "violation");
            var tolerated = Verdict.Tolerated.Count > 0 ? $", and {Verdict.Tolerated.Count} within the tolerances" : "";
            return $"{result}: {violations}{tolerated}.";
        }
    }

    /// <summary>The worst served come first.</summary>
    public List<ShortDriver> ShortDrivers() => new ShortDrivers(Record, Remedies.HeedsLimits(ControllerName)).All();

    /// <summary>The tables that only some runs have.</summary>
    public IEnumerable<DisplayTable> OptionalTables()
    {
        if (Baseline is not null)
            yield return new BaselineFindings(Record, Baseline).Table();
        foreach (var table in new ProtectionFindings(Record).Tables().Concat(new TransformerFindings(Record).Tables()))
            yield return table;
        foreach (var table in BackendFindings.Of(Record)?.Tables ?? [])
            yield return table;
        if (VoltageFindings.Of(Record) is { } voltages)
            yield return voltages.Table;
        if (Explanation is { Parts.Count: > 0 })
        {
            yield return CausesTable(Explanation) with
            {
                Id = CausesId,
            };
        }
        if (Record.Convergence is { Iterations.Count: > 1 } convergence)
            yield return IterationFindings.IterationsTable(convergence).Display;
        if (Record.Site.Assets.Any(asset => asset is Vehicle))
            yield return IndicatorTable.Of(Record.Outcome).Display;
        if (Verdict?.Outcomes is { } outcomes)
        {
            yield return CostTable(outcomes);
            if (outcomes.ViolationProbabilities.Count > 0)
            {
                yield return ProbabilityTable(outcomes) with
                {
                    Id = ProbabilitiesId,
                };
            }
        }
    }

    private static DisplayTable CausesTable(ShapleyExplanation explanation)
    {
        var parts = explanation.Parts;
        var rows = parts
            .Where(part => Math.Abs(part.Cost) + Math.Abs(part.ShortfallKwh) >= Figure.SmallestShown)
            .Select(part => CauseRow(part.Description, part.Cost, part.ShortfallKwh));
        var totalCost = parts.Sum(part => part.Cost);
        var totalShortfallKwh = parts.Sum(part => part.ShortfallKwh);
        var total = CauseRow("Realised minus planned", totalCost, totalShortfallKwh, isTotal: true);

        var replays = Text.Count(explanation.Replays, "replay");
        var orders = explanation.IsExact ? "every order" : "a sample of orders";
        return new DisplayTable(
            "Why the cost differed",
            ["Cause", "Cost", "Shortfall kWh"],
            [.. rows, total],
            $"These are Shapley values, from {replays} that switch the causes on in {orders}."
        );
    }

    private static DisplayTable.Row CauseRow(string label, double cost, double shortfallKwh, bool isTotal = false) =>
        new([label, Figure.Signed(cost), Figure.Signed(shortfallKwh)], isTotal);

    private static DisplayTable CostTable(OutcomeDistribution outcomes)
    {
        var cost = outcomes.TotalCost;
        double[] statistics =
        [
            cost.Mean,
            cost.HalfWidth ?? 0,
            cost.Percentile(5),
            cost.Percentile(95),
            cost.ConditionalValueAtRisk,
        ];
        return new DisplayTable(
            $"Cost over {outcomes.Runs} Monte Carlo runs",
            ["Mean", "± 95%", "P5", "P95", "CVaR 95%"],
            [new DisplayTable.Row([.. statistics.Select(Figure.Show)])],
            "CVaR (conditional value at risk) is the mean of the most expensive 5% of runs.",
            TextColumns: 0
        );
    }

    private static DisplayTable ProbabilityTable(OutcomeDistribution outcomes) =>
        new(
            "How likely each violation is",
            ["Asset", "Kind", "Probability", "95% interval", "Largest"],
            [.. outcomes.ViolationProbabilities.Select(violation => ProbabilityRow(violation, outcomes.Runs))],
            TextColumns: 2
        );

    private static DisplayTable.Row ProbabilityRow(ViolationProbability violation, int runs)
    {
        var probability = (double)violation.Runs / runs;
        var (low, high) = Sample.WilsonInterval(violation.Runs, runs);
        return new DisplayTable.Row([
            violation.Largest.Asset,
            violation.Largest.Kind,
            $"{Percent(probability)}%",
            $"{Percent(low)} to {Percent(high)}%",
            violation.Largest.Size,
        ]);
    }

    private static string Percent(double share) => Text.Number(Math.Round(100 * share, 1));
}
