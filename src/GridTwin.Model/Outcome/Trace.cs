namespace GridTwin.Model;

/// <summary>What every asset did in each step, planned or realised. A car park is one asset.</summary>
internal sealed class Trace(Dictionary<string, AssetTrace> byAsset, TimeGrid steps)
{
    public Trace(IEnumerable<Asset> assets, TimeGrid steps)
        : this(assets.ToDictionary(asset => asset.Id, asset => asset.NewTrace(steps)), steps) { }

    public TimeGrid Steps => steps;

    public AssetTrace this[string assetId] => byAsset[assetId];

    public double[] PowerKw(string assetId) =>
        [.. byAsset[assetId][Quantity.EnergyKwh].Select(kwh => kwh / steps.StepHours)];

    /// <summary>A copy of the first steps, or this trace itself if that is all of them.</summary>
    public Trace First(int count) =>
        count == steps.Count
            ? this
            : new(byAsset.ToDictionary(asset => asset.Key, asset => asset.Value.First(count)), steps.Slice(0, count));

    public IEnumerable<ScheduleRow> Rows(string assetId) =>
        PowerKw(assetId).Select((kw, step) => new ScheduleRow(steps.At(step), assetId, kw));

    /// <summary>Replaces the steps that <paramref name="later"/> covers and that begin no earlier than <paramref name="from"/>.</summary>
    public void Overwrite(Trace later, Instant from)
    {
        var skipped = Math.Min(later.Steps.Count, later.Steps.StepsToCover(from - later.Steps.Start));
        foreach (var (id, trace) in byAsset)
            trace.Overwrite(later[id], steps.IndexOf(later.Steps.Start), skipped);
    }
}

internal sealed class AssetTrace(int steps)
{
    // Every asset has its energy from the start, so that reading it changes nothing and threads can share a finished trace.
    private readonly Dictionary<Quantity, double[]> _series = new() { [Quantity.EnergyKwh] = new double[steps] };

    private int Steps => steps;

    /// <summary>One value a step. A series is all zeros until it is written.</summary>
    public double[] this[Quantity quantity]
    {
        get => _series.TryGetValue(quantity, out var series) ? series : _series[quantity] = new double[steps];
        init => _series[quantity] = value;
    }

    /// <summary>Null where the quantity does not apply to this asset.</summary>
    public double[]? Find(Quantity quantity) => _series.GetValueOrDefault(quantity);

    /// <summary>All that went into a store, at its terminals.</summary>
    public double ChargedKwh => Total(Quantity.EnergyKwh) + Total(Quantity.DischargeKwh);

    public double Total(Quantity quantity) => Find(quantity)?.Sum() ?? 0;

    public AssetTrace First(int count)
    {
        var first = new AssetTrace(count);
        foreach (var (quantity, series) in _series)
            first._series[quantity] = series[..count];
        return first;
    }

    public void Overwrite(AssetTrace later, int firstStep, int skipped)
    {
        foreach (var series in _series.Values)
            Array.Clear(series, firstStep + skipped, later.Steps - skipped);
        foreach (var (quantity, series) in later._series)
            series.AsSpan(skipped).CopyTo(this[quantity].AsSpan(firstStep + skipped));
    }
}
