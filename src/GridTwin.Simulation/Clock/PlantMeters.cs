namespace GridTwin.Simulation;

/// <summary>Reads the meters of the grid connection, the panels and the chargers for equipment outside.</summary>
internal sealed class PlantMeters(Site site, Seeds seeds, Network network, List<Device> devices, Blackouts blackouts)
{
    private readonly Device? _grid = devices.Find(device => device.Asset is Grid);
    private readonly bool _canFormIsland = site.Assets.Any(asset => asset is Battery or Generator or Hydrogen);

    public void Revise(Site truth) => site = truth;

    public PlantMeasurement Read(Instant now)
    {
        var isGridOut = _grid is not null && (_grid.IsGridTripped || site.IsOutageAt(now));
        var voltages = network.Circuit?.Impedances is null ? null : PlantFlows.Of(devices, network).Lines?.Voltages;
        var supply = new Supply(now, isGridOut, IsSiteLive: !isGridOut || _canFormIsland, voltages);

        var incomers = devices
            .Where(device => device.Asset is Grid or Panel)
            .ToDictionary(device => device.Id, device => ReadIncomer(device, supply));
        var chargers = site.Assets.OfType<CarPark>().ToDictionary(park => park.Id, park => ReadChargers(park, supply));
        return new PlantMeasurement(now, incomers, chargers);
    }

    private Metering ReadIncomer(Device device, Supply supply)
    {
        var branch = network.Circuit?.Branches.FirstOrDefault(each => each.Asset.Id == device.Id);
        var isCutOff = branch is not null && branch.PathToGrid().Any(IsOpenPanel);
        var hasSupply = device == _grid ? !supply.IsGridOut : supply.IsSiteLive && !isCutOff;
        var metering = new Metering(device.Reading.PowerKw, hasSupply)
        {
            CurrentsA = branch is null ? null : device.Currents,
            VoltagesV = branch is null ? null : supply.VoltagesAt(branch),
        };
        return WithFaults(metering, device.Id, device.Id, supply.Now);
    }

    private bool IsOpenPanel(Branch branch) =>
        devices.Find(device => device.Id == branch.Asset.Id)?.Reading.State is LineState { Availability: 0 };

    private ChargerMeasurement[] ReadChargers(CarPark park, Supply supply)
    {
        var cars = new Device?[park.Hardware.Chargers];
        foreach (var device in devices)
        {
            if (device.Asset.Id == park.Id && device.Reading.State is CarState car)
                cars[car.Charger] = device;
        }

        return [.. cars.Select((car, charger) => ReadCharger(park, charger, car, supply))];
    }

    private ChargerMeasurement ReadCharger(CarPark park, int charger, Device? car, Supply supply)
    {
        var tap = park.Hardware.Stations is { } stations
            ? network.Circuit?.TapOf(park, stations.All[charger], phases: null)
            : network.Circuit?.TapOf(park);
        var hasSupply = supply.IsSiteLive && !blackouts.IsDark(park.Id, charger, supply.Now);
        var metering = new Metering(car?.Reading.PowerKw ?? 0, hasSupply)
        {
            VoltagesV = tap is null ? null : supply.VoltagesAt(tap),
        };

        var state = car?.Reading.State?.After(car.HoursSinceReading(supply.Now)) as CarState;
        var measured = WithFaults(metering, park.Id, $"{park.Id}/{charger}", supply.Now);
        return new ChargerMeasurement(measured, state, car?.Reading.HasReachedTarget ?? false);
    }

    private Metering WithFaults(Metering metering, string assetId, string meterId, Instant now)
    {
        if (site.ActiveFault(FaultKind.StaleMeasurements, now, assetId) is not null)
            metering = metering with { IsStale = true };
        if (site.ActiveFault(FaultKind.NoisyMeasurements, now, assetId) is { } noise)
            metering = metering with { ErrorFactor = Sensors.NoiseFactor(noise, seeds, meterId, now) };
        return metering;
    }

    /// <summary>The voltages are null for a site without a power flow, and 0 in a collapse.</summary>
    private sealed record Supply(Instant Now, bool IsGridOut, bool IsSiteLive, VoltageFlows? Flows)
    {
        public LineVoltages? VoltagesAt(Branch branch) =>
            Flows is null ? null : Flows.Flow?.VoltagesAt(Flows.Network.BranchHeads[branch.Index]) ?? default;

        public LineVoltages? VoltagesAt(Tap tap) =>
            Flows is null ? null : Flows.Flow?.VoltagesAt(Flows.Network.PositionOf(tap.Bus)) ?? default;
    }
}
