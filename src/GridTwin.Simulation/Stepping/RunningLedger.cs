namespace GridTwin.Simulation;

/// <summary>
/// Prices a run after each of its steps, in a time that does not grow with the run. It folds the trace into two values
/// a quantity, the sum of the settled steps and the step that has just ended. So only its costs and penalties hold.
/// </summary>
internal sealed class RunningLedger(Site site, Trace trace)
{
    private readonly Dictionary<string, AssetTrace> _folded = site.Assets.ToDictionary(
        asset => asset.Id,
        _ => new AssetTrace(AssetTrace.FoldedSteps)
    );

    /// <summary>Call it once for each step, in order.</summary>
    /// <param name="step">The step that has just ended.</param>
    /// <param name="meter">What the billing meter shows now. Null on an island.</param>
    public Ledger After(int step, MeterReading? meter)
    {
        // Whether an export is a resale depends on the order of all the steps before it.
        if (site.Grid is { Tariff.BansResale: true })
            return new Ledger(site, trace, meter: meter);

        foreach (var (id, folded) in _folded)
            folded.FoldIn(trace[id], step);
        return new Ledger(site, new Trace(_folded, site.Time.Slice(0, step + 1)), meter: meter);
    }
}
