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
        Circuit = Circuit.Of(assets);
        _feederOf = assets
            .OfType<Feeder>()
            .Where(feeder => feeder.To != MainBus)
            .DistinctBy(feeder => feeder.To)
            .ToDictionary(feeder => feeder.To);
        Feeders = [.. _feederOf.Values.OrderByDescending(feeder => Upstream(feeder.To).Count())];
        IsSingleLosslessBus =
            Circuit?.Impedances is null && assets.All(asset => asset.Connection is null && asset is not Feeder);
        HasNestedLimits = Circuit is not null || Has<Cabinet>();
    }

    public string MainBus { get; }

    /// <summary>The panels within the main bus. Null for a site that is only a balance of energy.</summary>
    public Circuit? Circuit { get; }

    /// <summary>The slack feeders. Each comes before the one that supplies it.</summary>
    public IReadOnlyList<Feeder> Feeders { get; }

    /// <summary>One bus and no losses, so the import is the sum of the draws.</summary>
    public bool IsSingleLosslessBus { get; }

    /// <summary>Whether some cars are behind lines or a cabinet, with limits besides the site's.</summary>
    public bool HasNestedLimits { get; }

    /// <summary>The asset with this id. For a car's id, it is the car park.</summary>
    public Asset AssetOf(string id) => _assets[CarPark.AssetIdOf(id)];

    public Outlet OutletOf(Asset asset) => new(asset, Circuit?.TapOf(asset));

    public Outlet OutletOf(string id, AssetState state) =>
        state is CarState car ? OutletOf(car) : OutletOf(AssetOf(id)) with { CabinetId = state.CabinetId };

    /// <summary>A car under any set-point that a controller may choose.</summary>
    public Outlet OutletOf(CarState car)
    {
        var park = AssetOf(car);
        if (Circuit is null || car.Pilot is not { } pilot)
            return OutletOf(park) with { CabinetId = car.CabinetId };

        var outlet = new Outlet(park, Circuit.TapOf(car.Park, pilot.Station, pilot.Wiring.Phases.Count));
        if (!pilot.Switches || Circuit.TapOf(car.Park, pilot.Station, phases: 1) is not { } firstPhase)
            return outlet;

        // A car that takes all that it can does so on all its phases, however little that is.
        var allPhasesFromKw = Math.Min(pilot.AllPhasesMinKw, car.MaxKw);
        var maxKw = Math.Clamp(allPhasesFromKw - (2 * Tolerance.Kw), 0, pilot.SinglePhaseMaxKw);
        return outlet with { SinglePhase = new SinglePhaseRange(firstPhase, maxKw, allPhasesFromKw) };
    }

    /// <summary>A car of a session on some of its station's phases, or by default on all that it can use.</summary>
    public Outlet OutletOf(CarPark park, Session session, int? phases = null) =>
        park.Hardware.Stations is { } stations
            ? new Outlet(park, Circuit?.TapOf(park, stations.StationOf(session), phases ?? session.Details.Phases))
            : OutletOf(park);

    public bool Has<T>()
    {
        foreach (var (_, asset) in _assets)
        {
            if (asset is T)
                return true;
        }

        return false;
    }

    /// <summary>The bus whose balance an asset is in. The buses that panels supply count as the main bus.</summary>
    public string BusOf(Asset asset) => asset.Bus is { } bus && Circuit?.BranchOf(bus) is null ? bus : MainBus;

    /// <summary>Whether an asset is the slack of a bus, and so follows no set-point.</summary>
    public bool IsSlack(Asset asset) =>
        asset is Grid or Panel || (asset is Feeder feeder && _feederOf.GetValueOrDefault(feeder.To)?.Id == feeder.Id);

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

    /// <summary>On a plain site it matters only that the draw is counted, so the look-up is spared.</summary>
    private Asset AssetOf(CarState car) => IsSingleLosslessBus ? car.Park : _assets[car.Park.Id];
}
