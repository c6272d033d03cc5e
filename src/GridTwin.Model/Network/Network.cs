namespace GridTwin.Model;

/// <summary>
/// The site's buses. The grid takes the rest on the main bus. Every other bus has a feeder that does so: the first asset
/// that leads to it. Any further converter to that bus follows a set-point.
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
        IsPlain = assets.All(asset => asset is { Connection: null } and not Feeder);
    }

    public string MainBus { get; }

    /// <summary>Each comes before the one that supplies it.</summary>
    public IReadOnlyList<Feeder> Feeders { get; }

    /// <summary>One bus and no losses, so the import is the sum of the draws.</summary>
    public bool IsPlain { get; }

    /// <summary>Takes a car's id as well.</summary>
    public Asset AssetOf(string id) => _assets[CarPark.AssetIdOf(id)];

    /// <summary>On a plain site it matters only that the draw is counted, so the look-up is spared.</summary>
    public Asset AssetOf(CarState car) => IsPlain ? car.Park : _assets[car.Park.Id];

    public bool Has<T>() => _assets.Values.Any(asset => asset is T);

    public string BusOf(Asset asset) => asset.Bus ?? MainBus;

    public bool TakesTheRest(Asset asset) =>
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
    public bool DrawsOn(Asset asset, string bus) =>
        asset is not Gas
        && (BusOf(asset) == bus || Upstream(BusOf(asset)).Any(feeder => feeder is not Gas && BusOf(feeder) == bus));

    public bool IsElectric(Asset asset) =>
        asset is not Gas && Upstream(BusOf(asset)).All(feeder => feeder.Type == Converter.Electric);
}
