namespace GridTwin.Model;

/// <summary>What the assets' draws add up to on each bus, losses included.</summary>
internal sealed class BusFlows(Network network, Func<Feeder, double>? availability = null)
{
    private const double RoundingKw = 1e-9;

    private readonly Dictionary<string, double> _busKw = [];

    // The sum of all draws, which is the import on a site with one bus and no losses.
    private double _plainKw;

    /// <summary>What the main bus needs from the grid.</summary>
    public double ImportKw => network.IsSingleLosslessBus ? _plainKw : NeededKw(network.MainBus);

    /// <summary>All that the feeders are asked for and cannot carry.</summary>
    public double OverloadKw =>
        network.IsSingleLosslessBus ? 0 : network.Feeders.Sum(feeder => Math.Abs(UnmetKw(feeder)));

    /// <summary>What a feeder delivers to its bus, within its rating.</summary>
    public double CarriedKw(Feeder feeder) =>
        feeder.ClampToRating(NeededKw(feeder.To), availability?.Invoke(feeder) ?? 1);

    /// <summary>
    /// What a feeder's bus needs beyond that. It is negative for a surplus that the feeder cannot take.
    /// </summary>
    public double UnmetKw(Feeder feeder) => NeededKw(feeder.To) - CarriedKw(feeder);

    /// <summary>Changes the draw of an asset, or of one car in a car park.</summary>
    public void ChangeDraw(Asset asset, double fromKw, double toKw)
    {
        _plainKw += toKw - fromKw;
        if (network.IsSingleLosslessBus || network.IsSlack(asset))
            return;
        Add(network.BusOf(asset), asset.BusKw(toKw) - asset.BusKw(fromKw));
        if (asset is Converter converter)
            Add(converter.To, fromKw - toKw);
    }

    /// <summary>Whether a condition would hold if a draw were changed. The flows are left as they were.</summary>
    public bool WouldHold(Asset asset, double fromKw, double toKw, Func<bool> holds)
    {
        ChangeDraw(asset, fromKw, toKw);
        var result = holds();
        ChangeDraw(asset, toKw, fromKw);
        return result;
    }

    /// <summary>
    /// Moves a draw towards a limit until the import reaches a target or a feeder reaches its rating, and returns that
    /// draw. The flows are left as they were.
    /// </summary>
    public double DrawToReach(Asset asset, double fromKw, double limitKw, double targetImportKw)
    {
        if (!network.IsSingleLosslessBus)
            return BisectToward(asset, fromKw, limitKw, targetImportKw);

        var drawAtTargetKw = fromKw + (targetImportKw - _plainKw);
        return Math.Clamp(drawAtTargetKw, Math.Min(fromKw, limitKw), Math.Max(fromKw, limitKw));
    }

    private double BisectToward(Asset asset, double fromKw, double limitKw, double targetImportKw)
    {
        var isRising = limitKw > fromKw;
        var allowedOverloadKw = OverloadKw + RoundingKw;

        bool IsAcceptable()
        {
            var isWithinTarget = isRising ? ImportKw <= targetImportKw : ImportKw >= targetImportKw;
            return isWithinTarget && OverloadKw <= allowedOverloadKw;
        }

        double DrawKwAt(double share) => double.Lerp(fromKw, limitKw, share);

        var largestShare = Bisection.LargestShare(share => WouldHold(asset, fromKw, DrawKwAt(share), IsAcceptable));
        return DrawKwAt(largestShare);
    }

    private void Add(string bus, double kw) => _busKw[bus] = _busKw.GetValueOrDefault(bus) + kw;

    /// <summary>What the assets on a bus draw, together with the feeders that lead on from it.</summary>
    private double NeededKw(string bus)
    {
        var outgoingFeeders = network.Feeders.Where(feeder => feeder is not Gas && network.BusOf(feeder) == bus);
        return _busKw.GetValueOrDefault(bus) + outgoingFeeders.Sum(feeder => feeder.BusKw(CarriedKw(feeder)));
    }
}
