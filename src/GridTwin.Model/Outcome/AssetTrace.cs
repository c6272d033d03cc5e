namespace GridTwin.Model;

/// <summary>What one asset did: for each quantity, a series with one value a step.</summary>
internal sealed class AssetTrace(int steps)
{
    /// <summary>The length of a trace for <see cref="FoldIn"/>.</summary>
    public const int FoldedSteps = 2;

    // The energy series exists from the start, so reading it changes nothing and threads can share a finished trace.
    private readonly Dictionary<Quantity, double[]> _series = new() { [Quantity.EnergyKwh] = new double[steps] };

    /// <summary>All that went into a store, at its terminals.</summary>
    public double ChargedKwh => Total(Quantity.EnergyKwh) + Total(Quantity.DischargeKwh);

    private int Steps => steps;

    /// <summary>A quantity's series. It is created, all zeros, when it is first asked for.</summary>
    public double[] this[Quantity quantity]
    {
        get
        {
            if (!_series.TryGetValue(quantity, out var series))
            {
                series = new double[steps];
                _series[quantity] = series;
            }

            return series;
        }
        init => _series[quantity] = value;
    }

    /// <summary>Null where the quantity does not apply to this asset.</summary>
    public double[]? Find(Quantity quantity) => _series.GetValueOrDefault(quantity);

    public double Total(Quantity quantity) => Find(quantity)?.Sum() ?? 0;

    public double Peak(Quantity quantity) => Find(quantity)?.Max() ?? 0;

    /// <summary>Raises a step's value to one that was reached in it.</summary>
    public void RaisePeak(Quantity quantity, int step, double value) =>
        this[quantity][step] = Math.Max(this[quantity][step], value);

    /// <summary>A copy of the first steps.</summary>
    public AssetTrace First(int count)
    {
        var first = new AssetTrace(count);
        foreach (var (quantity, series) in _series)
            first._series[quantity] = series[..count];
        return first;
    }

    /// <summary>
    /// Follows a growing trace with the same totals. The first value here sums the steps before the given one, which
    /// are settled, and the second is that step so far. Call it once for each step, in order.
    /// </summary>
    public void FoldIn(AssetTrace whole, int step)
    {
        foreach (var (quantity, series) in whole._series)
        {
            var folded = this[quantity];
            folded[0] += step > 0 ? series[step - 1] : 0;
            folded[1] = series[step];
        }
    }

    /// <summary>Copies in a trace that begins at <paramref name="firstStep"/>, less its skipped first steps.</summary>
    public void Overwrite(AssetTrace later, int firstStep, int skipped)
    {
        var firstReplaced = firstStep + skipped;
        foreach (var series in _series.Values)
            Array.Clear(series, firstReplaced, later.Steps - skipped);
        foreach (var (quantity, series) in later._series)
            series.AsSpan(skipped).CopyTo(this[quantity].AsSpan(firstReplaced));
    }
}
