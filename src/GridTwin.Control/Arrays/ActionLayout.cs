namespace GridTwin.Control;

/// <summary>
/// Which number of an action belongs to what: first every charger, and then each other asset that takes a set-point,
/// both in the twin's order. It depends only on the twin, so it is the same for every seed.
/// </summary>
internal sealed class ActionLayout
{
    private readonly Dictionary<string, (int First, int Count)> _chargersOfPark = [];

    public ActionLayout(Site site, Network network)
    {
        Parks = [.. site.Assets.OfType<CarPark>()];
        foreach (var park in Parks)
        {
            _chargersOfPark[park.Id] = (Chargers, park.Hardware.Chargers);
            Chargers += park.Hardware.Chargers;
        }

        Assets = [.. site.Assets.Where(asset => !network.IsSlack(asset) && TakesSetPoint(asset))];
    }

    public IReadOnlyList<CarPark> Parks { get; }

    public int Chargers { get; }

    /// <summary>The assets that follow the chargers.</summary>
    public IReadOnlyList<Asset> Assets { get; }

    public int Size => Chargers + Assets.Count;

    /// <summary>The car park's id and the station's, or the charger's number from 1 where there are none.</summary>
    public IEnumerable<string> ChargerIds =>
        Parks.SelectMany(park =>
            Enumerable
                .Range(0, park.Hardware.Chargers)
                .Select(index => $"{park.Id}/{park.Hardware.Stations?.All[index].Id ?? $"{index + 1}"}")
        );

    /// <summary>Null for a car at a charger that only reality has.</summary>
    public int? IndexOf(CarState car)
    {
        var (first, count) = _chargersOfPark[car.Park.Id];
        return car.Charger < count ? first + car.Charger : null;
    }

    /// <summary>What an action of 1 offers a car: its charger's rating, on the phases that it can use.</summary>
    public static double RatingKwFor(CarState car) => car.Pilot?.MaxSetPointKw ?? car.Park.Hardware.Charging.ChargeKw;

    private static bool TakesSetPoint(Asset asset) =>
        asset is not (CarPark or Cabinet or Load { ShiftableFraction: 0, UnservedPenaltyPerKwh: null });
}
