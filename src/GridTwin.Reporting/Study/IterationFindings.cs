using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The tables and charts that show how an iterated plan converged, and how it did when simulated.</summary>
internal static class IterationFindings
{
    // The chart of changes is logarithmic, so it cannot show zero.
    private const double MinPlottedChangeKwh = 1e-4;

    private const string AccuracyNote =
        "The simulation uses the twin's nonlinear curves, and ignores its 'reality:' section. "
        + "The deviation is summed over all assets and steps.";

    public static StudyFindings Of(IterationStudy study, Twin twin)
    {
        var plans = study.Plans;
        var convergence = plans[1].Plan.Solve.Convergence ?? new Convergence(Iterations: [], HasConverged: true);
        var candidates = plans.Select(played => new Candidate(played.Name, played.Plan, twin)).ToList();
        ResultTable[] tables =
        [
            AccuracyTable(plans),
            EffortTable(study),
            .. StoreTables(plans),
            IterationsTable(convergence),
        ];
        string[] charts =
        [
            .. ConvergenceCharts(convergence.Iterations, twin.Expected.Currency),
            Plots.Imports(candidates),
        ];

        // The study's status and gap are about the solver. The benchmark counts only if its time ran out.
        var solves = plans
            .Select(played => played.Plan.Solve)
            .Where(solve => solve.Generations is null || solve.HitTimeLimit)
            .ToList();
        return new StudyFindings(tables, charts, candidates, solves)
        {
            Figures = [("converged", convergence.HasConverged), ("genetic_left_out", study.GeneticObstacle)],
            Timings = [.. plans.Select(played => ($"{played.Name.Replace('-', '_')}_s", SecondsOf(played)))],
            Insights = [Accuracy(plans)],
            Warnings = convergence.HasConverged ? [] : [NotConverged(convergence)],
        };
    }

    public static string NotConverged(Convergence convergence)
    {
        var solves = Text.Count(convergence.Iterations.Count, "solve");
        return $"The iterated plan did not converge in {solves}. The last one is shown.";
    }

    public static ResultTable IterationsTable(Convergence convergence)
    {
        ResultColumn<(int Index, Iteration Item)>[] columns =
        [
            new("iteration", "Iteration", row => row.Index + 1),
            new("objective", "Objective", row => row.Item.Objective, Places: 3),
            new("change_kwh", "Change kWh", row => row.Item.ChangeKwh, Places: 3),
        ];
        return ResultTable.Of("iterations", "Iterations", convergence.Iterations.Index(), columns);
    }

    private static Finding Accuracy(IReadOnlyList<PlayedPlan> plans)
    {
        var deviations = plans.Select(played =>
            $"{Wording.Amount(played.DeviationKwh)} kWh from the {played.Name} plan"
        );
        var text = $"If the forecast comes true, the simulated site strays {Wording.List(deviations)}.";
        return new Finding(Severity.Info, text) { Target = StudyFolder.MethodId };
    }

    private static ResultTable AccuracyTable(IReadOnlyList<PlayedPlan> plans)
    {
        static double PlannedCost(PlayedPlan played) => played.Plan.Ledger().TotalCost;

        ResultColumn<PlayedPlan>[] columns =
        [
            new("plan", "Plan", played => played.Name),
            new("planned_cost", "Planned cost", played => PlannedCost(played), Places: 3),
            new("plant_cost", "Simulated cost", played => played.Run.Outcome.TotalCost, Places: 3),
            new("cost_error", "Error", played => played.Run.Outcome.TotalCost - PlannedCost(played), Places: 3),
            new("deviation_kwh", "Deviation kWh", played => played.DeviationKwh, Places: 3),
            new("violations", "Violations", played => played.Run.Violations.Count),
            new("plant_objective", "With penalties", played => played.Run.Outcome.Objective, Places: 3),
        ];
        return ResultTable.Of("landings", "Each plan against its simulation", plans, columns, AccuracyNote);
    }

    private static double SecondsOf(PlayedPlan played) => Json.Seconds(played.Plan.Solve.Elapsed);

    private static ResultTable EffortTable(IterationStudy study)
    {
        static double LineOf(PlayedPlan played, string line) => played.Plan.Ledger().Costs.GetValueOrDefault(line);

        ResultColumn<PlayedPlan>[] columns =
        [
            new("plan", "Plan", played => played.Name),
            new("grid_cost", "Bought", played => LineOf(played, "grid_import")),
            new("grid_revenue", "Sold", played => -LineOf(played, "grid_export")),
            new("rounds", "Solves or generations", played =>
                played.Plan.Solve.Generations ?? played.Plan.Solve.Convergence?.Iterations.Count ?? 1
            ),
            new(Key: null, "Seconds", played => SecondsOf(played)),
        ];
        return ResultTable.Of(
            "methods",
            "Each plan's trade with the grid, and its effort",
            study.Plans,
            columns,
            study.GeneticObstacle ?? ""
        );
    }

    /// <summary>The one-shot plan is left out, so that the two plans on the true curves stand side by side.</summary>
    private static ResultTable[] StoreTables(IReadOnlyList<PlayedPlan> plans)
    {
        var rows = plans
            .Skip(1)
            .SelectMany(
                played => StorageIndicators.Of(played.Plan.Ledger()),
                (played, store) => (played.Name, Store: store)
            )
            .GroupBy(row => row.Store.AssetId)
            .SelectMany(store => store)
            .ToList();
        ResultColumn<(string Name, StorageIndicators Store)>[] columns =
        [
            new("asset", "Asset", row => row.Store.AssetId),
            new("plan", "Plan", row => row.Name),
            new("discharge_revenue", "V2G pay", row => row.Store.DischargeRevenue),
            new("charge_cost", "Fees", row => row.Store.ChargeCost),
            new("discharge_to_charge", "Out / in", row => row.Store.DischargeToCharge),
            new("discharge_rate_percent", "Discharge %", row => row.Store.DischargeRatePercent),
            new("cycles", "Cycles", row => row.Store.Cycles),
        ];
        return rows.Count == 0 ? [] : [ResultTable.Of("storage", "How each plan uses the batteries", rows, columns)];
    }

    private static string[] ConvergenceCharts(IReadOnlyList<Iteration> iterations, string currency)
    {
        if (iterations.Count < 2)
            return [];

        // The first solve has nothing to differ from.
        var changes = iterations.Select((iteration, index) => (index + 1.0, LogChange(iteration))).Skip(1);
        var objectives = iterations.Select((iteration, index) => (index + 1.0, iteration.Objective));
        return
        [
            ChartByIteration("Change from the previous iteration", yLabel: "log₁₀ kWh", changes),
            ChartByIteration("Planned objective", yLabel: currency, objectives),
        ];
    }

    private static double LogChange(Iteration iteration) =>
        Math.Log10(Math.Max(MinPlottedChangeKwh, iteration.ChangeKwh ?? 0));

    private static string ChartByIteration(string title, string yLabel, IEnumerable<(double X, double Y)> points) =>
        LinePlot.Card(title, xLabel: "iteration", yLabel, [new PlotSeries(Label: "", [.. points], PlotStyle.Joined)]);
}
