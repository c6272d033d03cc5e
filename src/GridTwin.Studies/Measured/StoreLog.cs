namespace GridTwin.Studies;

/// <summary>A store's measured levels, and the measured power between them. It holds the store's energy balance against any nameplate.</summary>
internal sealed class StoreLog
{
    private const int LeastReadings = 8;

    private readonly List<List<LevelSample>> _stretches = [];
    private readonly Quantity _level;

    public StoreLog(Quantity level, TelemetrySeries levels, Profile powerKw)
    {
        _level = level;
        var (length, open) = (
            Duration.Max(TelemetryBlock.Shortest, levels.Usual * LeastReadings),
            (List<LevelSample>?)null
        );
        for (var index = 1; index < levels.Times.Count; index++)
        {
            var (from, to, flows) = (
                levels.Times[index - 1],
                levels.Times[index],
                new List<(double Kw, double Hours)>()
            );
            for (Instant time = from, next; time < to; time = next)
                flows.Add((powerKw.At(time), time.HoursUntil(next = Instant.Min(to, powerKw.NextChangeAfter(time)))));
            if (flows.Exists(flow => double.IsNaN(flow.Kw)))
            {
                open = null;
                continue;
            }

            if (open is null || TelemetryBlock.NumberOf(open[0].Time, length) != TelemetryBlock.NumberOf(from, length))
                _stretches.Add(open = [new(from, levels.Values[index - 1], [])]);
            open.Add(new(to, levels.Values[index], flows));
        }
    }

    /// <summary>The energy that the power should have stored, and what the level shows, each about its mean in the stretch.</summary>
    /// <param name="asset">Whose parameters are tried.</param>
    /// <param name="nameplate">Both are in the kWh of this nameplate, so that a smaller battery does not make smaller errors.</param>
    public List<TelemetryBlock> Against(Asset asset, Asset nameplate) =>
        (asset.Storage, nameplate.Storage) is not ({ } tried, { } scaleOf)
            ? []
            : _stretches.ConvertAll(readings =>
            {
                var (simulated, measured, kwh) = (new double[readings.Count], new double[readings.Count], 0.0);
                var scale = _level == Quantity.Soc ? scaleOf.KwhAt(1) / tried.KwhAt(1) : 1;
                foreach (var (index, reading) in readings.Index())
                {
                    measured[index] = scaleOf.KwhOf(_level, reading.Level);
                    foreach (var (kw, hours) in reading.Flows)
                        kwh += tried.StoredKw(kw, measured[index] / scale) * hours;
                    simulated[index] = kwh * scale;
                }

                return new TelemetryBlock(readings[0].Time, AboutMean(simulated), AboutMean(measured));
            });

    private static double[] AboutMean(double[] values) =>
        values.Average() is var mean ? Array.ConvertAll(values, value => value - mean) : values;

    private sealed record LevelSample(Instant Time, double Level, List<(double Kw, double Hours)> Flows);
}
