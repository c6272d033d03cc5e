namespace GridTwin.Planning;

/// <summary>
/// A schedule for a window, with what the planner's model expects of it. Its violations are the requirements that it
/// cannot meet.
/// </summary>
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

    /// <summary>The net energy that the set-points put into a car, vehicle or battery between two instants.</summary>
    public double ScheduledKwh(string id, Instant from, Instant to)
    {
        var kwh = 0.0;
        from = Instant.Max(from, Window.Start);
        while (from < to)
        {
            var until = Instant.Min(to, Window.NextBoundaryAfter(from));
            if (SetPointAt(id, from) is { PowerKw: not 0 } setPoint)
                kwh += setPoint.PowerKw * PluggedInHours(from, until);
            from = until;
        }

        return kwh;

        double PluggedInHours(Instant start, Instant end)
        {
            if (Site.Assets.FirstOrDefault(asset => asset.Id == id) is Battery battery)
                return battery.PlugInPeriods(start, end).Sum(period => period.PluggedInHours);

            var stay = Sessions.FirstOrDefault(outcome => outcome.Park.CarId(outcome.Session) == id)?.Session;
            var arrival = Instant.Max(start, stay?.Arrival ?? start);
            return Math.Max(0, arrival.HoursUntil(Instant.Min(end, stay?.Departure ?? end)));
        }
    }

    /// <summary>A row for each asset in each step, and for each car from its arrival to its departure.</summary>
    public IEnumerable<ScheduleRow> Schedule()
    {
        var assetRows = Site.Assets.Where(asset => asset is not CarPark).SelectMany(RowsOfAsset);
        var carRows = Sessions.Where(outcome => outcome.End != SessionEnd.TurnedAway).SelectMany(RowsOfCar);
        return assetRows.Concat(carRows).OrderBy(row => row.Time);
    }

    private IEnumerable<ScheduleRow> RowsOfAsset(Asset asset)
    {
        if (asset is not Vehicle)
            return Trace.Rows(asset.Id);

        // The trace holds each step's mean, but a vehicle's schedule gives its power while it is plugged in.
        var setPoints = SetPoints[asset.Id].SetPoints;
        return setPoints.Select((setPoint, step) => new ScheduleRow(Window.At(step), asset.Id, setPoint?.PowerKw ?? 0));
    }

    private IEnumerable<ScheduleRow> RowsOfCar(SessionOutcome outcome)
    {
        var session = outcome.Session;
        var id = outcome.Park.CarId(session);
        var series = SetPoints[id];
        foreach (var (index, setPoint) in series.SetPoints.Index())
        {
            var from = Instant.Max(session.Arrival, Window.At(series.FirstStep + index));
            yield return new ScheduleRow(from, id, setPoint?.PowerKw ?? 0);
        }

        if (session.Departure < Window.End)
            yield return new ScheduleRow(session.Departure, id, 0);
    }
}
