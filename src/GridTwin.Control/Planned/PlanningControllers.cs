namespace GridTwin.Control;

/// <summary>The built-in controllers that optimise, by the names that users give them.</summary>
internal static class PlanningControllers
{
    private const double DefaultMargin = 1;
    private const double MaxMargin = 10;

    public static OrderedDictionary<string, ControllerSetup> ByName { get; } =
        new()
        {
            ["day-ahead"] = DayAhead,
            ["mpc"] = ModelPredictive,
            [Controllers.Oracle] = Oracle,
            ["plan"] = (_, options) => SinglePlans.Deterministic(options),
            ["iterated"] = (_, options) => SinglePlans.Iterated(options),
            ["genetic"] = SinglePlans.Genetic,
            ["interval"] = SinglePlans.Interval,
            ["point-estimate"] = SinglePlans.PointEstimate,
            ["two-stage"] = SinglePlans.TwoStage,
            ["wait-and-see"] = SinglePlans.WaitAndSee,
        };

    private static ControllerFactory DayAhead(ControllerParameters parameters, ControllerOptions options)
    {
        var settings = options with { Horizon = parameters.Duration("horizon") ?? options.Horizon };
        var margin = ReadMargin(parameters);
        return (knowledge, _, planner) => new DayAheadController(knowledge, planner, settings, margin);
    }

    private static ControllerFactory ModelPredictive(ControllerParameters parameters, ControllerOptions options)
    {
        var settings = options with
        {
            Horizon = parameters.Duration("horizon") ?? options.Horizon,
            ReplanEvery = parameters.Duration("replan_every") ?? options.ReplanEvery,
        };
        var margin = ReadMargin(parameters);
        return (knowledge, _, planner) => new MpcController(knowledge, planner, settings, margin);
    }

    private static double ReadMargin(ControllerParameters parameters) =>
        parameters.Number("margin", min: 0, MaxMargin) ?? DefaultMargin;

    // This is the only controller that is handed the truth.
    private static ControllerFactory Oracle(ControllerParameters parameters, ControllerOptions options)
    {
        var span = parameters.Duration("span");
        var settings = options with { Solver = options.Solver with { PrefersSimplex = span is not null } };
        return (_, truth, planner) => new OracleController(truth, planner, settings) { Span = span };
    }
}
