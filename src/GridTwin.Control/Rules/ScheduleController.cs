namespace GridTwin.Control;

/// <summary>
/// Plays a schedule. A row for a load or a renewable is compared with what the twin expects of that asset. A row that
/// only repeats the forecast then commands nothing, so the real power is not clipped to the forecast.
/// </summary>
internal sealed class ScheduleController(IReadOnlyList<ScheduleRow> rows, Site expected) : IController
{
    private readonly Dictionary<string, ScheduleRow> _rowsInForce = [];
    private readonly Dictionary<string, ExpectedPower> _expectedPowers = ExpectedPowers(expected);
    private readonly Dictionary<string, List<Instant>> _rowTimes = rows.GroupBy(row => row.Asset)
        .ToDictionary(own => own.Key, own => own.Select(row => row.Time).ToList());
    private int _nextRow;

    private Instant NextRowTime => _nextRow < rows.Count ? rows[_nextRow].Time : Instant.MaxValue;

    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        var now = observation.Now;
        ReadRowsUntil(now);

        var setPoints = new Dictionary<string, SetPoint>();
        var nextAt = NextRowTime;
        foreach (var id in observation.States.Keys)
        {
            if (!_rowsInForce.TryGetValue(id, out var row))
                continue;

            var scheduledKw = row.PowerKw;
            if (!_expectedPowers.TryGetValue(id, out var expectedPower))
            {
                setPoints[id] = new SetPoint(scheduledKw);
                continue;
            }

            var expectedKw = MeanUnder(row, expectedPower.Kw, now);
            if (expectedPower.Asset is Load load)
                setPoints[id] = load.SetPointFor(scheduledKw, expectedKw);
            else if (scheduledKw < expectedKw - Tolerance.Kw)
                setPoints[id] = new SetPoint(scheduledKw);

            // The expected power changes with each step, even where the schedule does not.
            nextAt = Instant.Min(nextAt, expected.Time.NextBoundaryAfter(now));
        }

        return ValueTask.FromResult(new Decision(setPoints, nextAt));
    }

    private static Dictionary<string, ExpectedPower> ExpectedPowers(Site expected)
    {
        var site = expected.Idealised(expected.Time);
        var powers = new Dictionary<string, ExpectedPower>();
        foreach (var load in site.Assets.OfType<Load>())
            powers[load.Id] = new ExpectedPower(load, load.DemandKw);
        foreach (var source in site.Assets.OfType<Renewable>())
            powers[source.Id] = new ExpectedPower(source, source.AvailableKw(site.Weather));
        return powers;
    }

    /// <summary>A profile's mean over the part of the present step for which a row holds.</summary>
    private double MeanUnder(ScheduleRow row, Profile profile, Instant now)
    {
        var time = expected.Time;
        var rowTimes = _rowTimes[row.Asset];
        var found = rowTimes.BinarySearch(now + Duration.Epsilon);
        var next = found >= 0 ? found : ~found;
        var rowEnd = next < rowTimes.Count ? rowTimes[next] : Instant.MaxValue;
        return profile.Mean(
            Instant.Max(row.Time, time.At(time.IndexOf(now))),
            Instant.Min(rowEnd, time.NextBoundaryAfter(now))
        );
    }

    private void ReadRowsUntil(Instant now)
    {
        while (NextRowTime <= now)
        {
            var row = rows[_nextRow];
            _rowsInForce[row.Asset] = row;
            _nextRow++;
        }
    }

    /// <summary>What the twin expects of a load or a renewable that is not controlled.</summary>
    private sealed record ExpectedPower(Asset Asset, Profile Kw);
}
