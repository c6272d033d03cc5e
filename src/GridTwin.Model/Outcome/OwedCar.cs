namespace GridTwin.Model;

/// <summary>A car that is still parked when the run ends, and the terms on which it is charged afterwards.</summary>
/// <param name="Park">Its car park.</param>
/// <param name="Session">Its stay.</param>
/// <param name="HoursLeft">From the end of the run to its departure.</param>
/// <param name="TargetKwh">Its target, as far as the whole stay at full power could reach that.</param>
/// <param name="ValuePerKwh">What each kWh still costs the site, less the fee that it earns. Never negative.</param>
internal sealed record OwedCar(CarPark Park, Session Session, double HoursLeft, double TargetKwh, double ValuePerKwh)
{
    public ChargingModel Charging { get; } = Park.ChargingOf(Session);

    public double OwedKwh(double storedKwh) => Math.Max(0, TargetKwh - storedKwh);

    /// <summary>What it can still take from some hours after the end of the run until it leaves.</summary>
    public double RecoverableKwhAfter(double hours) =>
        Charging.RecoverableKwh(TargetKwh, Session.CapacityKwh, HoursLeft - hours);
}

/// <summary>A limit on what some cars can get together in the first hours after the run.</summary>
/// <param name="Cars">The cars behind the grid connection or one feeder.</param>
/// <param name="Hours">How many hours.</param>
/// <param name="AvailableKwh">The energy that the connection or feeder leaves them in that time, at the meter.</param>
internal sealed record SharedSupply(IReadOnlyList<OwedCar> Cars, double Hours, double AvailableKwh);
