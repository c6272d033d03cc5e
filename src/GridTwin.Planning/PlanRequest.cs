using ActivityContext = System.Diagnostics.ActivityContext;

namespace GridTwin.Planning;

/// <summary>What to plan. A car park's sessions in <paramref name="Site"/> are those still to come.</summary>
internal sealed record PlanRequest(Site Site, TimeGrid Window, SolverOptions Options)
{
    /// <summary>
    /// The assets and parked cars at the window's start. An asset without a state is as the twin starts it.
    /// </summary>
    public IReadOnlyDictionary<string, AssetState> States { get; init; } = new Dictionary<string, AssetState>();

    public IReadOnlyList<ForecastCohort> Cohorts { get; init; } = [];

    /// <summary>The plan that is being replaced. The new plan keeps to it where that costs nothing.</summary>
    public Plan? Previous { get; init; }

    /// <summary>The cost of moving a kWh away from the previous plan. By default it is far below any price.</summary>
    public double ChangeCostPerKwh { get; init; } = 2e-5;

    /// <summary>For one solve of an iterated plan: the powers at which efficiencies are taken.</summary>
    public IReadOnlyDictionary<OperatingPoint, double>? OperatingKw { get; init; }

    /// <summary>Set-points and on/off states that are chosen already, by the labels of their variables.</summary>
    public IReadOnlyDictionary<Label, double>? FixedDecisions { get; init; }

    /// <summary>A method that makes the plan in place of a single solve.</summary>
    public Func<PlanRequest, Plan>? Method { get; init; }

    /// <summary>Tests lower this, to compare the decomposition with the whole model on small sites.</summary>
    public int MinCarsToDecompose { get; init; } = DantzigWolfeSolver.MinCars;

    /// <summary>The telemetry span that asked for the plan, since a message to an actor does not carry it.</summary>
    public ActivityContext Parent { get; init; }
}
