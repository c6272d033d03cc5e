namespace GridTwin.Control;

/// <summary>
/// Plays a schedule. A row for a load or a renewable is read against what the twin expects of it, so that a row which
/// only repeats the forecast commands nothing, and reality is not clipped to it.
/// </summary>
internal sealed class ScheduleController(IReadOnlyList<ScheduleRow> rows, Site expected) : IController
{
    private readonly Dictionary<string, double> _powerKw = [];
    private readonly Dictionary<string, (Asset Asset, double[] Kw)> _expected = ExpectedPowers(
        expected.Idealised(expected.Time)
    );
    private int _next;

    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        var (now, time) = (observation.Now, expected.Time);
        for (; _next < rows.Count && rows[_next].Time <= now; _next++)
            _powerKw[rows[_next].Asset] = rows[_next].PowerKw;

        var setPoints = new Dictionary<string, SetPoint>();
        var nextAt = _next < rows.Count ? rows[_next].Time : Instant.MaxValue;
        foreach (var id in observation.States.Keys)
        {
            if (!_powerKw.TryGetValue(id, out var kw))
                continue;
            if (!_expected.TryGetValue(id, out var free))
            {
                setPoints[id] = new(kw);
                continue;
            }

            var expectedKw = free.Kw[time.IndexOf(now)];
            if (free.Asset is Load load)
                setPoints[id] = load.SetPointFor(kw, expectedKw);
            else if (kw < expectedKw - Tolerance.Kw)
                setPoints[id] = new(kw);
            nextAt = Instant.Min(nextAt, time.NextBoundaryAfter(now));
        }

        return new(new Decision(setPoints, nextAt));
    }

    private static Dictionary<string, (Asset, double[])> ExpectedPowers(Site site) =>
        site
            .Assets.OfType<Load>()
            .Select(load => ((Asset)load, load.DemandKw))
            .Concat(site.Assets.OfType<Renewable>().Select(source => ((Asset)source, source.AvailableKw(site.Weather))))
            .ToDictionary(free => free.Item1.Id, free => (free.Item1, free.Item2.Means(site.Time)));
}
