namespace GridTwin.Planning;

/// <summary>The set-points of one asset or car from some step of a plan on. Null lets the asset run free or idle.</summary>
internal sealed record SetPointSeries(int FirstStep, SetPoint?[] SetPoints)
{
    public SetPoint? At(int step) =>
        step >= FirstStep && step < FirstStep + SetPoints.Length ? SetPoints[step - FirstStep] : null;
}

/// <summary>How a solve ended. Without <paramref name="HitTimeLimit"/> the plan is within the gap that was asked for.</summary>
internal sealed record SolveResult(bool HitTimeLimit, double Gap, TimeSpan Elapsed)
{
    /// <summary>Null unless the plan was iterated.</summary>
    public Convergence? Convergence { get; init; }
}

/// <summary>A schedule for a window, with what the planner's model expects of it. The violations are what cannot be met.</summary>
internal sealed record Plan(
    Site Site,
    Trace Trace,
    IReadOnlyDictionary<string, SetPointSeries> SetPoints,
    IReadOnlyList<SessionOutcome> Sessions,
    IReadOnlyList<Violation> Violations,
    SolveResult Solve
)
{
    public TimeGrid Window => Trace.Steps;

    /// <summary>In an iterated plan, the size of each power that flows.</summary>
    public required IReadOnlyDictionary<OperatingPoint, double> OperatingKw { get; init; }

    public Ledger Ledger() => new(Site with { Time = Window }, Trace);

    public SetPoint? SetPointAt(string id, Instant time) => SetPoints.GetValueOrDefault(id)?.At(Window.IndexOf(time));

    /// <summary>A row for each asset in each step, and for each car from its arrival to its departure.</summary>
    public IEnumerable<ScheduleRow> Schedule()
    {
        var assets = Site
            .Assets.Where(asset => asset is not CarPark)
            .SelectMany(asset =>
                asset is Vehicle
                    ? SetPoints[asset.Id]
                        .SetPoints.Select(
                            (setPoint, step) => new ScheduleRow(Window.At(step), asset.Id, setPoint?.PowerKw ?? 0)
                        )
                    : Trace.Rows(asset.Id)
            );
        var cars = Sessions
            .Where(outcome => outcome.End != SessionEnd.TurnedAway)
            .SelectMany(outcome =>
            {
                var (id, session) = (outcome.Park.CarId(outcome.Session), outcome.Session);
                var series = SetPoints[id];
                var parked = series.SetPoints.Select(
                    (setPoint, index) =>
                        new ScheduleRow(
                            Instant.Max(session.Arrival, Window.At(series.FirstStep + index)),
                            id,
                            setPoint?.PowerKw ?? 0
                        )
                );
                return session.Departure < Window.End ? parked.Append(new(session.Departure, id, 0)) : parked;
            });
        return assets.Concat(cars).OrderBy(row => row.Time);
    }
}
