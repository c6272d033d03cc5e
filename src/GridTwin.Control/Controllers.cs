using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>A null horizon or interval is the controller's own default.</summary>
internal sealed record ControllerOptions(string Name, SolverOptions Solver, Duration? Horizon = null, Duration? ReplanEvery = null);

/// <summary>The built-in controllers.</summary>
internal static class Controllers
{
    public const string Default = "mpc";

    private static readonly OrderedDictionary<string, Factory> Factories = new()
    {
        ["uncontrolled"] = (_, _, _, _) => new UncontrolledController(),
        ["day-ahead"] = (options, knowledge, _, planner) => new DayAheadController(knowledge, planner, options),
        ["mpc"] = (options, knowledge, _, planner) => new MpcController(knowledge, planner, options),

        // The one place where a controller is handed the truth.
        ["oracle"] = (options, _, truth, planner) => new OracleController(truth, planner, options),
    };

    private delegate IController Factory(ControllerOptions options, Knowledge knowledge, Site truth, IPlanner planner);

    public static IReadOnlyCollection<string> Names => Factories.Keys;

    public static IController Create(ControllerOptions options, Knowledge knowledge, Site truth, IPlanner planner) => Factories[options.Name](options, knowledge, truth, planner);
}
