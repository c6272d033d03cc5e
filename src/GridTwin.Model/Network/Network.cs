namespace GridTwin.Model;

/// <summary>
/// The site's buses. Each has one slack asset, which supplies or absorbs whatever balances the bus. On the main bus
/// that is the grid. On any other it is the first feeder that leads there, and further converters follow set-points.
/// </summary>
internal sealed class Network
{
    public const string DefaultBus = "main";

    private readonly Dictionary<string, Asset> _assets;
    private readonly Dictionary<string, Feeder> _feederOf;

    public Network(IReadOnlyList<Asset> assets)
    {
        _assets = assets.ToDictionary(asset => asset.Id);
        MainBus = assets.OfType<Grid>().FirstOrDefault()?.Bus ?? DefaultBus;
        _feederOf = assets
            .OfType<Feeder>()
            .Where(feeder => feeder.To != MainBus)
            .DistinctBy(feeder => feeder.To)
            .ToDictionary(feeder => feeder.To);
        Feeders = [.. _feederOf.Values.OrderByDescending(feeder => Upstream(feeder.To).Count())];
        IsSingleLosslessBus = assets.All(asset => asset.Connection is null && asset is not Feeder);
    }

    public string MainBus { get; }

    /// <summary>The slack feeders. Each comes before the one that supplies it.</summary>
    public IReadOnlyList<Feeder> Feeders { get; }

    /// <summary>One bus and no losses, so the import is the sum of the draws.</summary>
    public bool IsSingleLosslessBus { get; }

    /// <summary>The asset with this id. For a car's id, it is the car park.</summary>
    public Asset AssetOf(string id) => _assets[CarPark.AssetIdOf(id)];

    /// <summary>On a plain site it matters only that the draw is counted, so the look-up is spared.</summary>
    public Asset AssetOf(CarState car) => IsSingleLosslessBus ? car.Park : _assets[car.Park.Id];

    public Asset AssetOf(string id, AssetState state) => state is CarState car ? AssetOf(car) : AssetOf(id);

    public bool Has<T>() => _assets.Values.Any(asset => asset is T);

    public string BusOf(Asset asset) => asset.Bus ?? MainBus;

    /// <summary>Whether an asset is the slack of a bus, and so follows no set-point.</summary>
    public bool IsSlack(Asset asset) =>
        asset is Grid || (asset is Feeder feeder && _feederOf.GetValueOrDefault(feeder.To)?.Id == feeder.Id);

    /// <summary>The feeders through which a bus is supplied, the nearest first. A ring is followed once.</summary>
    public IEnumerable<Feeder> Upstream(string bus)
    {
        for (var hops = 0; hops < _feederOf.Count && _feederOf.TryGetValue(bus, out var feeder); hops++)
        {
            yield return feeder;
            if (feeder is Gas)
                yield break;
            bus = BusOf(feeder);
        }
    }

    /// <summary>Whether an asset's draw reaches a bus, directly or through feeders.</summary>
    public bool DrawsOn(Asset asset, string bus)
    {
        if (asset is Gas)
            return false;

        var ownBus = BusOf(asset);
        return ownBus == bus || Upstream(ownBus).Any(feeder => feeder is not Gas && BusOf(feeder) == bus);
    }

    /// <summary>Whether an asset's bus carries electricity, as opposed to fuel, heat or cold.</summary>
    public bool IsElectric(Asset asset) =>
        asset is not Gas && Upstream(BusOf(asset)).All(feeder => feeder.Type == Converter.Electric);
}
