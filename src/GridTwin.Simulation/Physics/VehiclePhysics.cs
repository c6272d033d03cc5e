namespace GridTwin.Simulation;

/// <summary>A battery that follows no set-point while it is away, and gives each trip its energy as it leaves.</summary>
internal sealed class VehiclePhysics(Vehicle vehicle, Site site) : BatteryPhysics(vehicle, site)
{
    private readonly TimeGrid _time = site.Time;
    private Trip? _trip = vehicle.TripAfter(site.Time.Start);

    protected override bool IsPluggedIn(Instant now) => !(_trip?.Leave <= now);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        var ((fee, payment), meterKwh) = (
            vehicle.Prices.At(_time, from, CarDetails.None),
            PowerKw * from.HoursUntil(to)
        );
        reading.Amounts.Add(
            meterKwh > 0 ? (Quantity.Fees, fee * meterKwh) : (Quantity.V2gPayments, payment * -meterKwh)
        );
        base.Advance(from, to, reading);
        if (_trip?.Back <= to)
        {
            reading.Events.Add(new(to, vehicle.Id, "arrival"));
            _trip = vehicle.TripAfter(to);
        }

        if (_trip is not { } trip || trip.Leave != to)
            return;
        var shortKwh = TakeFor(trip);
        reading.Events.Add(new(to, vehicle.Id, "departure"));
        reading.Amounts.Add((Quantity.TripKwh, trip.EnergyKwh - shortKwh));
        reading.Amounts.Add((Quantity.ShortfallKwh, Tolerance.Significant(shortKwh)));
        if (shortKwh > Tolerance.Kwh)
            reading.Violations.Add(vehicle.Short(trip, shortKwh));
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        base.Respond(instruction, reading);
        var isPluggedIn = IsPluggedIn(instruction.Now);
        if (reading.State is BatteryState battery)
        {
            reading.State = new VehicleState(isPluggedIn ? battery : battery with { LowestKw = 0, HighestKw = 0 })
            {
                NextTrip = _trip?.Leave ?? Instant.MaxValue,
                ChargeKw = vehicle.Charging.ChargeKw,
            };
        }

        if (!isPluggedIn)
            (reading.Flexibility, reading.Headroom) = (null, null);
        if (_trip is { } trip)
            reading.WakeAt(isPluggedIn ? trip.Leave : trip.Back);
        if (reading.PowerKw != 0 && vehicle.Prices.Varies)
            reading.WakeAt(_time.NextBoundaryAfter(instruction.Now));
    }
}
