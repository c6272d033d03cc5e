using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Reporting;

internal static class IterationFindings
{
    public static StudyFindings Of(IReadOnlyList<PlayedPlan> landings, Twin twin)
    {
        var convergence = landings[1].Plan.Solve.Convergence ?? new([], true);
        var main = ResultTable.Of(
            "landings",
            "How far each plan lands from the plant",
            landings,
            [
                new("plan", "Plan", landing => landing.Name),
                new("planned_cost", "Planned cost", landing => landing.Plan.Ledger().TotalCost, Places: 3),
                new("plant_cost", "In the plant", landing => landing.Run.Outcome.TotalCost, Places: 3),
                new(
                    "cost_error",
                    "Error",
                    landing => landing.Run.Outcome.TotalCost - landing.Plan.Ledger().TotalCost,
                    Places: 3
                ),
                new("deviation_kwh", "Deviation kWh", landing => landing.DeviationKwh, Places: 3),
                new("violations", "Violations", landing => landing.Run.Violations.Count),
                new("plant_objective", "With penalties", landing => landing.Run.Outcome.Objective, Places: 3),
            ],
            "The plant has the twin's curves, and nothing of 'reality:'. The deviation is summed over all assets and steps."
        );

        Candidate[] candidates = [.. landings.Select(landing => new Candidate(landing.Name, landing.Plan, twin))];
        var changes = convergence
            .Iterations.Select((iteration, index) => (index + 1.0, iteration.ChangeKwh))
            .Skip(1)
            .Select(point => (point.Item1, Math.Log10(Math.Max(1e-4, point.ChangeKwh ?? 0))));
        List<string> charts =
            convergence.Iterations.Count < 2
                ? []
                :
                [
                    Plots.Lines(
                        "Change from the solve before",
                        "iteration",
                        "log₁₀ kWh",
                        [new("", [.. changes], PlotStyle.Joined)]
                    ),
                    Plots.Lines(
                        "Planned objective",
                        "iteration",
                        "",
                        [
                            new(
                                "",
                                [
                                    .. convergence.Iterations.Select(
                                        (iteration, index) => (index + 1.0, iteration.Objective)
                                    ),
                                ],
                                PlotStyle.Joined
                            ),
                        ]
                    ),
                ];
        return new(
            [main, SheetOf(convergence)],
            [.. charts, Plots.Imports(candidates)],
            candidates,
            [.. landings.Select(landing => landing.Plan.Solve)]
        )
        {
            Figures = [("converged", convergence.HasConverged)],
            Warnings = convergence.HasConverged ? [] : [NotConverged(convergence)],
        };
    }

    public static string NotConverged(Convergence convergence) =>
        $"The iterated plan did not converge in {Text.Count(convergence.Iterations.Count, "solve")}; this is the last of them.";

    public static ResultTable SheetOf(Convergence convergence) =>
        ResultTable.Of(
            "iterations",
            "Iterations",
            convergence.Iterations.Index(),
            [
                new("iteration", "Iteration", row => row.Index + 1),
                new("objective", "Objective", row => row.Item.Objective, Places: 3),
                new("change_kwh", "Change kWh", row => row.Item.ChangeKwh, Places: 3),
            ]
        );
}
