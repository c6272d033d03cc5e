using ActivityContext = System.Diagnostics.ActivityContext;

namespace GridTwin.Planning;

/// <summary>What to plan. A car park's sessions in <paramref name="Site"/> are those still to come.</summary>
internal sealed record PlanRequest(Site Site, PlanPeriods Periods, SolverOptions Options)
{
    /// <summary>A plan that is followed to the end of its window, with no look-ahead.</summary>
    public PlanRequest(Site site, TimeGrid window, SolverOptions options)
        : this(site, PlanResolution.Of(site, window).Periods, options) { }

    public TimeGrid Window => Periods.Window;

    /// <summary>When the next plan takes over. Chargers' minimum power is kept exactly only until then.</summary>
    public Instant FollowedUntil { get; init; } = Instant.MaxValue;

    /// <summary>
    /// The assets and parked cars at the window's start. An asset without a state is as the twin starts it.
    /// </summary>
    public IReadOnlyDictionary<string, AssetState> States { get; init; } = new Dictionary<string, AssetState>();

    /// <summary>
    /// By the id of a parked car: what its outcome is held against, where the plan aims at more or sooner.
    /// </summary>
    public IReadOnlyDictionary<string, Session> Promises { get; init; } = new Dictionary<string, Session>();

    public IReadOnlyList<ForecastCohort> Cohorts { get; init; } = [];

    /// <summary>For each car that may leave earlier than it states, by its id.</summary>
    public IReadOnlyDictionary<string, DepartureRisk> DepartureRisks { get; init; } =
        new Dictionary<string, DepartureRisk>();

    /// <summary>
    /// A coarser plan to the end of the month. Importing up to its peaks adds no charge, and its energy after this
    /// plan's end counts towards the tiers.
    /// </summary>
    public Plan? MonthPlan { get; init; }

    /// <summary>Under a ban on resale, the <see cref="ResaleAccount.OwnStoredKwh"/> at the window's start.</summary>
    public double OwnStoredKwh { get; init; }

    /// <summary>The plan that is being replaced. The new plan keeps to it where that costs nothing.</summary>
    public Plan? Previous { get; init; }

    /// <summary>The cost of moving a kWh away from the previous plan. By default it is far below any price.</summary>
    public double ChangeCostPerKwh { get; init; } = 2e-5;

    /// <summary>For one solve of an iterated plan: the powers at which efficiencies are taken.</summary>
    public IReadOnlyDictionary<OperatingPoint, double>? OperatingKw { get; init; }

    /// <summary>Set-points and on/off states that are chosen already, by the labels of their variables.</summary>
    public IReadOnlyDictionary<Label, double>? FixedDecisions { get; init; }

    /// <summary>When each car runs at or above its minimum power, as far as that has been settled.</summary>
    public ChargingPattern? Pattern { get; init; }

    /// <summary>Caps on the cars' powers that settle their stations' phases and levels.</summary>
    public PowerCaps? Caps { get; init; }

    /// <summary>Whether the phases are still open, so that a car may go down to its single-phase minimum.</summary>
    public bool ChoosesPhases { get; init; }

    /// <summary>
    /// Whether it solves again for stations' minimum currents and levels. A controller that holds the plant to the
    /// limits by itself can do without.
    /// </summary>
    public bool SettlesStations { get; init; } = true;

    /// <summary>Whether it solves again where its exact power flow exceeds a limit that the model kept.</summary>
    public bool SettlesVoltages { get; init; } = true;

    /// <summary>What the model keeps clear of each limit, on a site with a power flow.</summary>
    public FlowMargins Margins { get; init; } = new();

    /// <summary>Whether the model has a binary for each car's minimum power in each period.</summary>
    public bool HasMinimumPowerBinaries { get; init; }

    /// <summary>
    /// Whether a generator's fuel follows the chord of its part-load curve, and not its full-load rate.
    /// </summary>
    public bool FollowsFuelCurves { get; init; }

    /// <summary>Whether periods are cut finer where a taper makes that worthwhile.</summary>
    public bool RefinesTaper { get; init; } = true;

    /// <summary>By the id of a car or a vehicle: the path along which the rows for its curve are exact.</summary>
    public IReadOnlyDictionary<string, ChargePath> ChargePaths { get; init; } = new Dictionary<string, ChargePath>();

    /// <summary>Whether the plan may exceed the charging curves, and so is only a guide to one that does not.</summary>
    public bool RelaxesCurves { get; init; }

    /// <summary>By the id of a car or a vehicle, its turns at a shared plug. Null leaves their order open.</summary>
    public ILookup<string, PlugTurn>? PlugTurns { get; init; }

    /// <summary>While it is open: how many times as long as at full power each stay keeps a plug busy.</summary>
    public ILookup<string, (PlugStay Stay, double Factor)>? PlugSlowdowns { get; init; }

    /// <summary>Whether the supply's limits are still to be chosen, so that no row may count on their values.</summary>
    public bool SizesSupply { get; init; }

    /// <summary>
    /// Whether a vehicle's shortfall may be booked on any of its trips, as long as the powers are the same. That saves
    /// a long plan many binaries.
    /// </summary>
    public bool PoolsTripShortfalls { get; init; }

    /// <summary>A method that makes the plan in place of a single solve.</summary>
    public Func<PlanRequest, Plan>? Method { get; init; }

    /// <summary>Tests lower this, to compare the decomposition with the whole model on small sites.</summary>
    public int MinCarsToDecompose { get; init; } = DantzigWolfeSolver.MinCars;

    /// <summary>The telemetry span that asked for the plan, since a message to an actor does not carry it.</summary>
    public ActivityContext Parent { get; init; }
}
