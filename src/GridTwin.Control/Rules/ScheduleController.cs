namespace GridTwin.Control;

/// <summary>
/// Plays a schedule. A row for a load or a renewable is compared with what the twin expects of that asset. A row that
/// only repeats the forecast then commands nothing, so the real power is not clipped to the forecast.
/// </summary>
internal sealed class ScheduleController(IReadOnlyList<ScheduleRow> rows, Site expected) : IController
{
    private readonly Dictionary<string, double> _scheduledKw = [];
    private readonly Dictionary<string, ExpectedPower> _expectedPowers = ExpectedPowers(expected);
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
            if (!_scheduledKw.TryGetValue(id, out var scheduledKw))
                continue;
            if (!_expectedPowers.TryGetValue(id, out var expectedPower))
            {
                setPoints[id] = new SetPoint(scheduledKw);
                continue;
            }

            var expectedKw = expectedPower.KwByStep[expected.Time.IndexOf(now)];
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
            powers[load.Id] = new ExpectedPower(load, load.DemandKw.Means(site.Time));
        foreach (var source in site.Assets.OfType<Renewable>())
            powers[source.Id] = new ExpectedPower(source, source.AvailableKw(site.Weather).Means(site.Time));
        return powers;
    }

    private void ReadRowsUntil(Instant now)
    {
        while (NextRowTime <= now)
        {
            var row = rows[_nextRow];
            _scheduledKw[row.Asset] = row.PowerKw;
            _nextRow++;
        }
    }

    /// <summary>What the twin expects of a load or a renewable that is not controlled.</summary>
    private sealed record ExpectedPower(Asset Asset, double[] KwByStep);
}
