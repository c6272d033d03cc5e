using System.Text.Json.Nodes;
using GridTwin.Planning;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>What a study found: its tables, charts and plans, and how those plans did out of sample.</summary>
/// <param name="Tables">The tables, with the main one first.</param>
/// <param name="ChartsHtml">The charts, each as a card.</param>
/// <param name="Candidates">The plans. If the study chooses one, it comes second, after the plain plan.</param>
/// <param name="Solves">Every solve on which a figure rests.</param>
internal sealed record StudyFindings(
    IReadOnlyList<ResultTable> Tables,
    IReadOnlyList<string> ChartsHtml,
    IReadOnlyList<Candidate> Candidates,
    IReadOnlyList<SolveResult> Solves
)
{
    public const int PlainIndex = 0;
    public const int ChosenIndex = 1;

    private const string OutOfSampleNote =
        "The objective is the cost plus the penalties for missed targets "
        + "and limits, and the value of any energy still owed to parked cars. "
        + "CVaR (conditional value at risk) is its mean over the worst 5% of runs.";

    /// <summary>The controller that makes the chosen plan. Null where the study chooses none.</summary>
    public string? Controller { get; init; }

    /// <summary>Single figures for the summary, beside the tables.</summary>
    public IReadOnlyList<(string Key, JsonNode? Value)> Figures { get; init; } = [];

    /// <summary>The seconds that single plans took. They vary, so the summary keeps them under its timing.</summary>
    public IReadOnlyList<(string Key, double Seconds)> Timings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What the method itself shows, whichever plan does best.</summary>
    public IReadOnlyList<Finding> Insights { get; init; } = [];

    /// <summary>Its candidates are variants of the site, and not ways to plan one site.</summary>
    public bool ComparesCases => Controller is null;

    /// <summary>Each candidate's Monte Carlo runs. Empty if the plans were not simulated.</summary>
    public IReadOnlyList<ControllerResult> OutOfSample { get; init; } = [];

    /// <summary>The controller of the Monte Carlo runs. Null where each plan is followed open loop.</summary>
    public string? TestedUnder { get; init; }

    public string Status => SolveStatus.Of(Solves);

    public double Gap => Solves.Max(solve => solve.Gap);

    /// <summary>The chosen plan against the plain one. Null unless there is a choice and it was simulated.</summary>
    public RobustPlanComparison? Comparison =>
        Controller is not null && OutOfSample is [var plain, var chosen, ..]
            ? RobustPlanComparison.Of(chosen, plain)
            : null;

    public IEnumerable<ResultTable> AllTables => OutOfSample.Count == 0 ? Tables : Tables.Append(OutOfSampleTable());

    public IEnumerable<string> AllWarnings => Warnings.Concat(PlanComparison.SolverWarnings(Solves));

    /// <summary>
    /// The chosen plan's schedule has the usual name. Others are numbered, since a case's name need not be a usable
    /// file name.
    /// </summary>
    public string ScheduleFileOf(int candidate)
    {
        var isChosen = Controller is not null && candidate == ChosenIndex;
        return isChosen ? RunFolder.ScheduleFile : $"schedule-{candidate + 1}.csv";
    }

    private ResultTable OutOfSampleTable()
    {
        var rows = OutOfSample.Zip(Candidates, (result, candidate) => new OutOfSampleRow(result, candidate));
        var leavesOwed = OutOfSample.Any(result => result.Sample(Metric.Owed)?.Mean > 0);
        ResultColumn<OutOfSampleRow>[] columns =
        [
            new("plan", "Plan", row => row.Result.Controller),
            new("planned_objective", "Planned", row => row.Candidate.Plan.Ledger().Objective),
            new("objective_mean", "Objective", row => row.Objective?.Mean),
            new("objective_ci95", "± 95%", row => row.Objective?.HalfWidth),
            new("objective_deviation", "Std. dev.", row => row.Objective?.StandardDeviation),
            new("objective_cvar", "CVaR 95%", row => row.Objective?.ConditionalValueAtRisk),
            new("total_cost_mean", "Cost", row => row.MeanOf(Metric.TotalCost)),
            new("ev_shortfall_kwh_mean", "Shortfall kWh", row => row.MeanOf(Metric.Shortfall)),
            new("over_limit_min_mean", "Over limit min", row => row.MeanOf(Metric.OverLimit)),
            new("emissions_kg_mean", Heading: null, row => row.MeanOf("emissions_kg")),
            new("ev_owed_kwh_mean", leavesOwed ? "Owed kWh" : null, row => row.MeanOf(Metric.Owed)),
        ];
        var title = $"Results in {OutOfSample[0].Finished.Count} out-of-sample Monte Carlo runs";
        var control = TestedUnder is null ? "Each plan is followed open loop." : $"Each case runs under {TestedUnder}.";
        return ResultTable.Of("realities", title, rows, columns, $"{control} {OutOfSampleNote}");
    }

    private sealed record OutOfSampleRow(ControllerResult Result, Candidate Candidate)
    {
        public Sample? Objective => Result.Sample(Metric.Objective);

        public double? MeanOf(string metric) => Result.Sample(metric)?.Mean;
    }
}
