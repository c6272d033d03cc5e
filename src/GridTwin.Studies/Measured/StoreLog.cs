namespace GridTwin.Studies;

/// <summary>
/// A store's measured levels, and the measured power between them. It checks the store's energy balance under any set
/// of parameters.
/// </summary>
internal sealed class StoreLog
{
    private const int MinReadingsPerBlock = 8;

    private readonly List<List<LevelSample>> _blocks = [];
    private readonly Quantity _quantity;

    public StoreLog(Quantity quantity, TelemetrySeries levels, Profile powerKw)
    {
        _quantity = quantity;
        var blockLength = Duration.Max(TelemetryBlock.MinLength, levels.MedianInterval * MinReadingsPerBlock);
        long BlockNumber(Instant time) => TelemetryBlock.NumberOf(time, blockLength);

        List<LevelSample>? block = null;
        for (var index = 1; index < levels.Times.Count; index++)
        {
            var from = levels.Times[index - 1];
            var to = levels.Times[index];
            var flows = FlowsBetween(powerKw, from, to);

            // A gap in the power ends the block, since the energy across it is not known.
            if (flows.Exists(flow => double.IsNaN(flow.Kw)))
            {
                block = null;
                continue;
            }

            if (block is null || BlockNumber(block[0].Time) != BlockNumber(from))
            {
                block = [new LevelSample(from, levels.Values[index - 1], Flows: [])];
                _blocks.Add(block);
            }

            block.Add(new LevelSample(to, levels.Values[index], flows));
        }
    }

    /// <summary>
    /// The energy that the power should have stored, beside the energy that the level shows. Each is given relative to
    /// its mean in the block.
    /// </summary>
    /// <param name="candidate">The asset with the parameters that are tried.</param>
    /// <param name="nameplate">Sets the scale of the kWh, so that a smaller capacity gives no smaller errors.</param>
    public List<TelemetryBlock> Compare(Asset candidate, Asset nameplate)
    {
        if (candidate.Storage is not { } candidateStorage || nameplate.Storage is not { } nameplateStorage)
            return [];

        return _blocks.ConvertAll(samples => CompareBlock(samples, candidateStorage, nameplateStorage));
    }

    private TelemetryBlock CompareBlock(List<LevelSample> samples, StorageModel candidate, StorageModel nameplate)
    {
        var scale = _quantity == Quantity.Soc ? nameplate.KwhAt(1) / candidate.KwhAt(1) : 1;
        var simulated = new double[samples.Count];
        var measured = new double[samples.Count];
        var gainedKwh = 0.0;
        foreach (var (index, sample) in samples.Index())
        {
            measured[index] = nameplate.KwhOf(_quantity, sample.Level);
            foreach (var (kw, hours) in sample.Flows)
                gainedKwh += candidate.StoredKw(kw, measured[index] / scale) * hours;
            simulated[index] = gainedKwh * scale;
        }

        return new TelemetryBlock(samples[0].Time, Centred(simulated), Centred(measured));
    }

    private static List<(double Kw, double Hours)> FlowsBetween(Profile powerKw, Instant from, Instant to)
    {
        var flows = new List<(double Kw, double Hours)>();
        var time = from;
        while (time < to)
        {
            var next = Instant.Min(to, powerKw.NextChangeAfter(time));
            flows.Add((powerKw.At(time), time.HoursUntil(next)));
            time = next;
        }

        return flows;
    }

    private static double[] Centred(double[] values)
    {
        var mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    /// <summary>A measured level, and the power that has flowed since the one before.</summary>
    private sealed record LevelSample(Instant Time, double Level, List<(double Kw, double Hours)> Flows);
}
