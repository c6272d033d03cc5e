namespace GridTwin.Model;

/// <summary>What every asset did in each step, planned or realised. A car park is one asset.</summary>
internal sealed class Trace(Dictionary<string, AssetTrace> byAsset, TimeGrid steps)
{
    public Trace(IEnumerable<Asset> assets, TimeGrid steps)
        : this(assets.ToDictionary(asset => asset.Id, asset => asset.NewTrace(steps)), steps) { }

    public TimeGrid Steps => steps;

    public AssetTrace this[string assetId] => byAsset[assetId];

    public double[] PowerKw(string assetId) =>
        Array.ConvertAll(byAsset[assetId][Quantity.EnergyKwh], kwh => kwh / steps.StepHours);

    /// <summary>A copy of the first steps, or this trace itself if that is all of them.</summary>
    public Trace First(int count) => count == steps.Count ? this : CopyOfFirst(count);

    public Trace Copy() => CopyOfFirst(steps.Count);

    public IEnumerable<ScheduleRow> Rows(string assetId) =>
        PowerKw(assetId).Select((kw, step) => new ScheduleRow(steps.At(step), assetId, kw));

    /// <summary>
    /// Replaces the steps that <paramref name="later"/> covers and that begin no earlier than <paramref name="from"/>.
    /// </summary>
    public void Overwrite(Trace later, Instant from)
    {
        var firstStep = steps.IndexOf(later.Steps.Start);
        var skipped = Math.Min(later.Steps.Count, later.Steps.StepsToCover(from - later.Steps.Start));
        foreach (var (id, trace) in byAsset)
            trace.Overwrite(later[id], firstStep, skipped);
    }

    private Trace CopyOfFirst(int count)
    {
        var shortened = byAsset.ToDictionary(asset => asset.Key, asset => asset.Value.First(count));
        return new Trace(shortened, steps.Slice(0, count));
    }
}
