namespace GridTwin.Studies;

/// <summary>A run that ended below the oracle's objective in the same reality, and by how much.</summary>
internal sealed record OracleDefeat(CampaignRun Run, double Amount);

/// <summary>What a reader of a campaign's regrets must know: where the oracle lost, and what they consist of.</summary>
internal sealed class OracleComparison
{
    // A plan and its run may differ by this much, however small the solver's gap.
    private const double RoundingAmount = 0.01;

    private readonly Dictionary<(int Variant, int Seed), IReadOnlyDictionary<string, double>> _oracleMetrics = [];
    private readonly double _gap;

    public OracleComparison(NamedController? oracle, IEnumerable<CampaignRun> runs)
    {
        _gap = oracle?.Options?.Solver.Gap ?? 0;
        foreach (var run in runs.Where(run => run.Controller == oracle?.Name))
        {
            if (run.Metrics is { } metrics)
                _oracleMetrics[(run.Variant, run.Seed)] = metrics;
        }
    }

    /// <summary>The run with its regret, if both it and the oracle's run have finished.</summary>
    public CampaignRun WithRegret(CampaignRun run) =>
        PairOf(run) is { } pair ? run with { Metrics = Metric.WithRegret(pair.Own, pair.Oracle) } : run;

    /// <summary>Null unless the run beats the oracle by more than the solver's gap.</summary>
    public OracleDefeat? DefeatBy(CampaignRun run)
    {
        if (PairOf(run) is not { } pair)
            return null;

        var oracleObjective = pair.Oracle[Metric.Objective];
        var amount = oracleObjective - pair.Own[Metric.Objective];
        var allowed = Math.Max(RoundingAmount, _gap * Math.Abs(oracleObjective));
        return amount > allowed ? new OracleDefeat(run, amount) : null;
    }

    /// <summary>Whether penalties for missed targets and limits make up more than half of a row's regret.</summary>
    public bool IsMostlyPenalties(ControllerResult row)
    {
        var regret = 0.0;
        var extraPenalties = 0.0;
        foreach (var run in row.Finished)
        {
            if (PairOf(run) is not { } pair || pair.Own[Metric.Regret] == 0)
                continue;

            regret += pair.Own[Metric.Regret];
            extraPenalties += PenaltiesOf(pair.Own) - PenaltiesOf(pair.Oracle);
        }

        return regret > RoundingAmount && extraPenalties > regret / 2;
    }

    private static double PenaltiesOf(IReadOnlyDictionary<string, double> metrics) =>
        metrics[Metric.Objective] - metrics[Metric.CostWithOwed];

    private MetricsPair? PairOf(CampaignRun run) =>
        run.Metrics is { } own && _oracleMetrics.TryGetValue((run.Variant, run.Seed), out var oracle)
            ? new MetricsPair(own, oracle)
            : null;

    private sealed record MetricsPair(
        IReadOnlyDictionary<string, double> Own,
        IReadOnlyDictionary<string, double> Oracle
    );
}
