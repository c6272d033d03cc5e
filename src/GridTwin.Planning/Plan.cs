namespace GridTwin.Planning;

/// <summary>
/// A schedule for a window, with what the planner's model expects of it. Its violations are the requirements that it
/// cannot meet.
/// </summary>
internal sealed record Plan(
    Site Site,
    PlanPeriods Periods,
    Trace Trace,
    IReadOnlyDictionary<string, SetPointSeries> SetPoints,
    SolveResult Solve
)
{
    public TimeGrid Window => Periods.Window;

    public IReadOnlyList<SessionOutcome> Sessions { get; init; } = [];

    public IReadOnlyList<Violation> Violations { get; init; } = [];

    /// <summary>By asset, its mean power in each period.</summary>
    public IReadOnlyDictionary<string, double[]> PowerKw { get; init; } = new Dictionary<string, double[]>();

    /// <summary>By id, what the plan does with each car that it knows.</summary>
    public IReadOnlyDictionary<string, CarSchedule> Cars { get; init; } = new Dictionary<string, CarSchedule>();

    /// <summary>The currents in each period of the window. It is empty for a site without a voltage.</summary>
    public IReadOnlyList<CircuitFlows> Lines { get; init; } = [];

    /// <summary>By id, the stored energy of each car and vehicle that has a charging curve.</summary>
    public IReadOnlyDictionary<string, ChargePath> ChargePaths { get; init; } = new Dictionary<string, ChargePath>();

    /// <summary>By each cabinet that shares plugs, what its vehicles get in each period.</summary>
    public IReadOnlyDictionary<string, List<PlugNeed>> PlugNeeds { get; init; } =
        new Dictionary<string, List<PlugNeed>>();

    /// <summary>For each phase of each bus. It is empty for a site without a power flow.</summary>
    public IReadOnlyList<VoltageRange> Voltages { get; init; } = [];

    /// <summary>By how much the model was too hopeful, at the limits that the plan exceeds in its power flow.</summary>
    public FlowMargins ModelErrors { get; init; } = new();

    /// <summary>The margins with which it was made, on a site with a power flow.</summary>
    public FlowMargins Margins { get; init; } = new();

    /// <summary>The billing meter after the last period, with the peaks on which the plan expects to pay.</summary>
    public MeterReading Meter { get; init; } = MeterReading.Empty;

    /// <summary>In an iterated plan, the size of each power that flows.</summary>
    public IReadOnlyDictionary<OperatingPoint, double> OperatingKw { get; init; } =
        new Dictionary<OperatingPoint, double>();

    /// <summary>Where the solve of the plan that replaces this one can start.</summary>
    public WarmStart? WarmStart { get; init; }

    public Ledger Ledger() => new(Site with { Time = Window }, Trace);

    public SetPoint? SetPointAt(string id, Instant time) =>
        time < Window.End ? SetPoints.GetValueOrDefault(id)?.At(time) : null;

    /// <summary>The net energy that the plan gives a car, a vehicle or a battery between two instants.</summary>
    public double ScheduledKwh(string id, Instant from, Instant to)
    {
        if (SetPoints.GetValueOrDefault(id) is not { } series)
            return 0;

        to = Instant.Min(to, Window.End);
        if (Cars.ContainsKey(id) || AssetOf(id) is not Vehicle vehicle)
            return series.KwhBetween(from, to);

        var kwh = 0.0;
        foreach (var part in vehicle.PlugInPeriods(from, to).Where(part => part.IsPluggedIn))
            kwh += series.KwhBetween(part.From, part.To);
        return kwh;
    }

    /// <summary>When the next period starts, or any set-point changes before that.</summary>
    public Instant NextChangeAfter(Instant time)
    {
        var next = Periods.At(Periods.IndexOf(time) + 1);
        foreach (var series in SetPoints.Values)
            next = Instant.Min(next, series.NextChangeAfter(time));
        return next;
    }

    /// <summary>
    /// A row for each asset in each step, for each car throughout its stay, and for each change between.
    /// </summary>
    public IEnumerable<ScheduleRow> Schedule()
    {
        var assetRows = Site.Assets.Where(asset => asset is not CarPark).SelectMany(RowsOfAsset);
        var carRows = Sessions.Where(outcome => outcome.End != SessionEnd.TurnedAway).SelectMany(RowsOfCar);
        return assetRows.Concat(carRows).OrderBy(row => row.Time);
    }

    private Asset? AssetOf(string id) => Site.Assets.FirstOrDefault(asset => asset.Id == id);

    private IEnumerable<ScheduleRow> RowsOfAsset(Asset asset)
    {
        // A vehicle's schedule gives its power while it is plugged in, which may not be for a whole period.
        if (asset is Vehicle)
            return RowsOf(asset.Id, Window.Start, Window.End);

        var powerKw = PowerKw.GetValueOrDefault(asset.Id) ?? new double[Periods.Count];
        bool NeedsRow(int period) =>
            period == 0
            || Periods.StepOf(period) != Periods.StepOf(period - 1)
            || powerKw[period] != powerKw[period - 1];
        return Enumerable
            .Range(0, Periods.WindowCount)
            .Where(NeedsRow)
            .Select(period => new ScheduleRow(Periods.At(period), asset.Id, powerKw[period]));
    }

    private IEnumerable<ScheduleRow> RowsOfCar(SessionOutcome outcome)
    {
        var session = outcome.Session;
        var id = outcome.Park.CarId(session);
        var rows = RowsOf(id, Instant.Max(session.Arrival, Window.Start), Instant.Min(session.Departure, Window.End));
        return session.Departure < Window.End ? rows.Append(new ScheduleRow(session.Departure, id, 0)) : rows;
    }

    private IEnumerable<ScheduleRow> RowsOf(string id, Instant from, Instant to)
    {
        var series = SetPoints[id];
        while (from < to)
        {
            yield return new ScheduleRow(from, id, series.At(from)?.PowerKw ?? 0);
            from = Instant.Min(series.NextChangeAfter(from), Window.NextBoundaryAfter(from));
        }
    }
}
