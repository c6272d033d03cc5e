namespace GridTwin.Model;

/// <summary>What the assets' draws add up to on each bus, losses included.</summary>
internal sealed class BusFlows(Network network, Func<Feeder, double>? availability = null)
{
    private const int Halvings = 50;

    private readonly Dictionary<string, double> _busKw = [];
    private double _plainKw;

    /// <summary>What the main bus needs from the grid.</summary>
    public double ImportKw => network.IsPlain ? _plainKw : NeededKw(network.MainBus);

    /// <summary>All that the feeders are asked for and cannot carry.</summary>
    public double OverloadKw => network.IsPlain ? 0 : network.Feeders.Sum(feeder => Math.Abs(HeldBackKw(feeder)));

    /// <summary>The largest share from 0 to 1 at which a test holds, given that it holds up to some share and not beyond.</summary>
    public static double LargestShare(Func<double, bool> holds)
    {
        if (holds(1))
            return 1;
        var (low, high) = (0.0, 1.0);
        for (var halving = 0; halving < Halvings; halving++)
            (low, high) = holds((low + high) / 2) ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }

    public double CarriedKw(Feeder feeder) => feeder.Within(NeededKw(feeder.To), availability?.Invoke(feeder) ?? 1);

    public double HeldBackKw(Feeder feeder) => NeededKw(feeder.To) - CarriedKw(feeder);

    /// <summary>Changes the draw of an asset, or of one car in a car park.</summary>
    public void Move(Asset asset, double fromKw, double toKw)
    {
        _plainKw += toKw - fromKw;
        if (network.IsPlain || network.TakesTheRest(asset))
            return;
        Add(network.BusOf(asset), asset.BusKw(toKw) - asset.BusKw(fromKw));
        if (asset is Converter converter)
            Add(converter.To, fromKw - toKw);
    }

    /// <summary>Whether something would hold if a draw were changed. The flows are left as they were.</summary>
    public bool Trying(Asset asset, double fromKw, double toKw, Func<bool> holds)
    {
        Move(asset, fromKw, toKw);
        var result = holds();
        Move(asset, toKw, fromKw);
        return result;
    }

    /// <summary>How far a draw can move towards a limit before the import reaches a target, or a feeder its rating.</summary>
    public double Toward(Asset asset, double fromKw, double limitKw, double targetImportKw) =>
        network.IsPlain
            ? Math.Clamp(fromKw + (targetImportKw - _plainKw), Math.Min(fromKw, limitKw), Math.Max(fromKw, limitKw))
            : SearchToward(asset, fromKw, limitKw, targetImportKw);

    private double SearchToward(Asset asset, double fromKw, double limitKw, double targetImportKw)
    {
        var (isRising, overloadKw) = (limitKw > fromKw, OverloadKw + 1e-9);
        bool Holds() =>
            (isRising ? ImportKw <= targetImportKw : ImportKw >= targetImportKw) && OverloadKw <= overloadKw;
        return double.Lerp(
            fromKw,
            limitKw,
            LargestShare(share => Trying(asset, fromKw, double.Lerp(fromKw, limitKw, share), Holds))
        );
    }

    private void Add(string bus, double kw) => _busKw[bus] = _busKw.GetValueOrDefault(bus) + kw;

    private double NeededKw(string bus) =>
        _busKw.GetValueOrDefault(bus)
        + network
            .Feeders.Where(feeder => feeder is not Gas && network.BusOf(feeder) == bus)
            .Sum(feeder => feeder.BusKw(CarriedKw(feeder)));
}
