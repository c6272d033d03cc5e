namespace GridTwin.Control;

/// <summary>The built-in controllers that optimise, by the names that users give them.</summary>
internal static class PlanningControllers
{
    public static OrderedDictionary<string, ControllerSetup> ByName { get; } =
        new()
        {
            ["day-ahead"] = DayAhead,
            ["mpc"] = ModelPredictive,
            [Controllers.Oracle] = (_, options) => Oracle(options),
            ["plan"] = (_, options) => SinglePlans.Deterministic(options),
            ["iterated"] = (_, options) => SinglePlans.Iterated(options),
            ["interval"] = SinglePlans.Interval,
            ["point-estimate"] = SinglePlans.PointEstimate,
            ["two-stage"] = SinglePlans.TwoStage,
            ["wait-and-see"] = SinglePlans.WaitAndSee,
        };

    private static ControllerFactory DayAhead(ControllerParameters parameters, ControllerOptions options)
    {
        var settings = options with { Horizon = parameters.Duration("horizon") ?? options.Horizon };
        return (knowledge, _, planner) => new DayAheadController(knowledge, planner, settings);
    }

    private static ControllerFactory ModelPredictive(ControllerParameters parameters, ControllerOptions options)
    {
        var settings = options with
        {
            Horizon = parameters.Duration("horizon") ?? options.Horizon,
            ReplanEvery = parameters.Duration("replan_every") ?? options.ReplanEvery,
        };
        return (knowledge, _, planner) => new MpcController(knowledge, planner, settings);
    }

    // This is the only controller that is handed the truth.
    private static ControllerFactory Oracle(ControllerOptions options) =>
        (_, truth, planner) => new OracleController(truth, planner, options);
}
