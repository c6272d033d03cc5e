using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>What one charger, or one vehicle of a fleet, is doing.</summary>
/// <param name="Status">One of the constants.</param>
/// <param name="Kw">Discharging is negative.</param>
/// <param name="Progress">From 0 to 1: how much of its need a car has, or a vehicle's state of charge.</param>
/// <param name="Detail">Who is there, with how much energy, and until when.</param>
internal sealed record ChargerTile(string Status, double Kw = 0, double Progress = 0, string Detail = "")
{
    public const string Free = "free";
    public const string Charging = "charging";
    public const string Discharging = "discharging";
    public const string Waiting = "waiting";
    public const string Ready = "ready";
    public const string Short = "short";
    public const string Dead = "dead";
    public const string Away = "away";
}

/// <summary>A tile for each charger and each vehicle. A car's need and departure are those that were stated.</summary>
internal sealed class ChargerTiles(Site site)
{
    // A twin may state a huge number to mean no limit. Beyond this many, a charger gets its tile with its first car.
    private const int MaxUnusedChargers = 2000;
    private const double ReadyWithinKwh = 0.05;

    // A plan may leave a car no time to spare, and that is no alarm.
    private const double LaxityToleranceHours = 1.0 / 60;

    private readonly Dictionary<string, int> _tileCounts = site
        .Assets.OfType<CarPark>()
        .ToDictionary(park => park.Id, park => Math.Min(park.Hardware.Chargers, MaxUnusedChargers));

    /// <summary>The groups of tiles, with the names of those tiles that have more than a number.</summary>
    public JsonArray Layout()
    {
        var parks = site
            .Assets.OfType<CarPark>()
            .Select(park => (park.Id, Names: park.Hardware.Stations?.All.Select(station => station.Id) ?? []));
        var fleets = site
            .Assets.OfType<Vehicle>()
            .GroupBy(GroupOf)
            .Select(fleet => (Id: fleet.Key, Names: fleet.Select(vehicle => vehicle.Id)));
        return Json.Array(parks.Concat(fleets), group => new JsonObject
        {
            ["id"] = group.Id,
            ["names"] = Json.Array(group.Names, name => name),
        });
    }

    public List<ChargerTile> Show(RunView view, VersionedItems items)
    {
        var tiles = new List<ChargerTile>();
        foreach (var (group, index, tile) in OfChargers(view).Concat(OfVehicles(view)))
        {
            items.Put("chargers", $"{group}/{index}", tile with { Kw = Figure.Round(tile.Kw, 1) });
            tiles.Add(tile);
        }

        return tiles;
    }

    private static string GroupOf(Vehicle vehicle) => vehicle.FleetId ?? "Other vehicles";

    private static string StatusOf(double kw, bool isReady) =>
        kw switch
        {
            > Tolerance.Kw => ChargerTile.Charging,
            < -Tolerance.Kw => ChargerTile.Discharging,
            _ => isReady ? ChargerTile.Ready : ChargerTile.Waiting,
        };

    /// <summary>Tells whether a charger has no power: by its own failure or its cabinet's, or behind a trip.</summary>
    private static Func<string, int, bool> DeadChargersIn(RunView view)
    {
        var failures = view.Site.Faults.Where(fault => fault.Size == 0 && fault.IsActiveAt(view.Now)).ToList();
        var trippedZones = view
            .Devices.Where(device => device.Reading.State is LineState { IsTripped: true })
            .Select(device => new DarkZone((Panel)device.Asset, view.Site.Assets))
            .ToList();
        var atCabinets = view.Site.Assets.Where(asset => asset.CabinetIds.Count > 0).ToDictionary(asset => asset.Id);
        bool HasFailed(string? assetId, int charger) =>
            assetId is not null && failures.Exists(fault => fault.Derates(assetId, charger));

        return (assetId, charger) =>
            HasFailed(assetId, charger)
            || HasFailed(atCabinets.GetValueOrDefault(assetId)?.CabinetAt(charger), charger: 0)
            || trippedZones.Exists(zone => zone.Contains(assetId, charger));
    }

    private static string When(Instant time, RunView view) => LiveClock.Short(time, view.Now, view.Site.Time.Zone);

    private static ChargerTile TileOf(CarState car, Device device, RunView view)
    {
        var session = car.Session;
        var kw = device.Reading.PowerKw;
        var isReady = car.MissingKwh <= ReadyWithinKwh || device.Reading.HasReachedTarget;
        var isTooLate = !isReady && car.LaxityHours(view.Now) < -LaxityToleranceHours;
        var gainedKwh = car.StoredKwh - session.ArrivalKwh;
        var energy = $"{Figure.Format(gainedKwh, 1)} of {Figure.Format(session.NeededKwh, 1)} kWh";
        return new ChargerTile(
            isTooLate ? ChargerTile.Short : StatusOf(kw, isReady),
            kw,
            Figure.Round(isReady ? 1 : Math.Max(0, gainedKwh / Math.Max(session.NeededKwh, ReadyWithinKwh)), 2),
            $"{session.Id} · {energy} · leaves {When(session.Departure, view)}"
        );
    }

    private static ChargerTile TileOf(Vehicle vehicle, VehicleState state, Device device, RunView view)
    {
        var charge = $"{Figure.Format(100 * state.Soc, 0)}% full";
        var progress = Figure.Round(state.Soc, 2);
        var trip = vehicle.TripAfter(view.Now);
        if (device.Reading.Flexibility is null)
        {
            var back = trip is null ? "" : $"back {When(trip.Return, view)} · ";
            return new ChargerTile(ChargerTile.Away, Kw: 0, progress, back + charge);
        }

        var kw = device.Reading.PowerKw;
        var targetKwh = (vehicle.SocMin * vehicle.CapacityKwh) + (trip?.EnergyKwh ?? 0);
        var storedKwh = state.Soc * vehicle.CapacityKwh;
        var isReady = storedKwh >= targetKwh - ReadyWithinKwh;
        var hoursLeft = view.Now.HoursUntil(trip?.Departure ?? view.Site.Time.End) + LaxityToleranceHours;
        var isTooLate =
            trip is not null
            && !isReady
            && vehicle.Charging.HoursToCharge(storedKwh, targetKwh, vehicle.CapacityKwh) > hoursLeft;
        var leaves = trip is null ? "" : $" · leaves {When(trip.Departure, view)}";
        var status = isTooLate ? ChargerTile.Short : StatusOf(kw, isReady);
        return new ChargerTile(status, kw, progress, charge + leaves);
    }

    private static IEnumerable<(string Group, int Index, ChargerTile Tile)> OfVehicles(RunView view)
    {
        var isDead = DeadChargersIn(view);
        var vehicles = view.Devices.Where(device => device.Asset is Vehicle);
        foreach (var fleet in vehicles.GroupBy(device => GroupOf((Vehicle)device.Asset)))
        {
            foreach (var (index, device) in fleet.Index())
            {
                if (view.StateOf(device) is not VehicleState state)
                    continue;

                var tile = TileOf((Vehicle)device.Asset, state, device, view);
                var isCutOff = tile.Status != ChargerTile.Away && isDead(device.Id, 0);
                yield return (fleet.Key, index, isCutOff ? tile with { Status = ChargerTile.Dead } : tile);
            }
        }
    }

    private IEnumerable<(string Group, int Index, ChargerTile Tile)> OfChargers(RunView view)
    {
        var occupied = new Dictionary<(string ParkId, int Charger), ChargerTile>();
        foreach (var device in view.Devices)
        {
            if (view.StateOf(device) is not CarState car)
                continue;

            occupied[(car.Park.Id, car.Charger)] = TileOf(car, device, view);
            _tileCounts[car.Park.Id] = Math.Max(_tileCounts[car.Park.Id], car.Charger + 1);
        }

        var isDead = DeadChargersIn(view);
        foreach (var (parkId, count) in _tileCounts)
        {
            for (var charger = 0; charger < count; charger++)
            {
                var tile = occupied.GetValueOrDefault((parkId, charger)) ?? new ChargerTile(ChargerTile.Free);
                yield return (
                    parkId,
                    charger,
                    isDead(parkId, charger) ? tile with { Status = ChargerTile.Dead } : tile
                );
            }
        }
    }
}
