namespace GridTwin.Model;

/// <summary>What every asset did in each step, planned or realised. A car park is one asset.</summary>
internal sealed class Trace(IEnumerable<Asset> assets, TimeGrid steps)
{
    private readonly Dictionary<string, AssetTrace> _assets = assets.ToDictionary(asset => asset.Id, asset => asset.NewTrace(steps));

    public TimeGrid Steps => steps;

    public AssetTrace this[string assetId] => _assets[assetId];

    public double[] PowerKw(string assetId) => [.. _assets[assetId][Quantity.EnergyKwh].Select(kwh => kwh / steps.StepHours)];

    public IEnumerable<ScheduleRow> Rows(string assetId) => PowerKw(assetId).Select((kw, step) => new ScheduleRow(steps.At(step), assetId, kw));

    /// <summary>Replaces the steps that <paramref name="later"/> covers and that begin no earlier than <paramref name="from"/>.</summary>
    public void Overwrite(Trace later, Instant from)
    {
        var skipped = Math.Min(later.Steps.Count, later.Steps.StepsToCover(from - later.Steps.Start));
        foreach (var (id, trace) in _assets) trace.Overwrite(later[id], steps.IndexOf(later.Steps.Start), skipped);
    }
}

internal sealed class AssetTrace(int steps)
{
    private readonly Dictionary<Quantity, double[]> _series = [];

    private int Steps => steps;

    /// <summary>One value a step. A series is all zeros until it is written.</summary>
    public double[] this[Quantity quantity]
    {
        get => _series.TryGetValue(quantity, out var series) ? series : _series[quantity] = new double[steps];
        init => _series[quantity] = value;
    }

    /// <summary>Null where the quantity does not apply to this asset.</summary>
    public double[]? Find(Quantity quantity) => _series.GetValueOrDefault(quantity);

    public double Total(Quantity quantity) => Find(quantity)?.Sum() ?? 0;

    public void Overwrite(AssetTrace later, int firstStep, int skipped)
    {
        foreach (var series in _series.Values) Array.Clear(series, firstStep + skipped, later.Steps - skipped);
        foreach (var (quantity, series) in later._series) series.AsSpan(skipped).CopyTo(this[quantity].AsSpan(firstStep + skipped));
    }
}
