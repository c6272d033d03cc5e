namespace GridTwin.Planning;

/// <summary>What to plan. A car park's sessions in <paramref name="Site"/> are those still to come.</summary>
internal sealed record PlanRequest(Site Site, TimeGrid Window, SolverOptions Options)
{
    /// <summary>The assets and parked cars at the window's start. An asset without a state is as the twin starts it.</summary>
    public IReadOnlyDictionary<string, AssetState> States { get; init; } = new Dictionary<string, AssetState>();

    public IReadOnlyList<ForecastCohort> Cohorts { get; init; } = [];

    /// <summary>The plan being replaced, which is kept to where that costs nothing.</summary>
    public Plan? Previous { get; init; }

    /// <summary>What it costs to move a kWh away from the previous plan. By default it is far below any price.</summary>
    public double ChangeCostPerKwh { get; init; } = 2e-5;

    /// <summary>For one solve of an iterated plan: the powers at which efficiencies are taken.</summary>
    public IReadOnlyDictionary<OperatingPoint, double>? OperatingKw { get; init; }

    /// <summary>Set-points and on/off states that are chosen already.</summary>
    public IReadOnlyDictionary<Label, double>? Fixed { get; init; }

    /// <summary>Makes the plan in place of a single solve.</summary>
    public Func<PlanRequest, Plan>? Method { get; init; }

    /// <summary>Tests lower it, to hold the decomposition against the whole model on small sites.</summary>
    public int FewestCarsToSplit { get; init; } = DantzigWolfeSolver.FewestCars;

    /// <summary>The trace that asked, since a message to an actor does not carry it.</summary>
    public System.Diagnostics.ActivityContext Parent { get; init; }
}

/// <summary>Cars that are forecast, not known: a fractional number of them, planned as one.</summary>
internal sealed record ForecastCohort(string ParkId, Instant Arrival, Instant Departure, double Cars, double EnergyKwh);

internal interface IPlanner
{
    Task<Plan> PlanAsync(PlanRequest request);

    /// <summary>The simulated time at which a plan that is asked for now would arrive, or null if it never would.</summary>
    Instant? AnswerTime(Instant now);
}
