namespace GridTwin.Simulation;

/// <summary>A battery that follows no set-point while it is away. Each trip's energy is taken as it leaves.</summary>
internal sealed class VehiclePhysics(Vehicle vehicle, Site site) : BatteryPhysics(vehicle, site)
{
    // The trip that it is on, or else the next one.
    private Trip? _trip = vehicle.TripAfter(site.Time.Start);

    protected override bool IsPluggedIn(Instant now) => _trip is null || now < _trip.Departure;

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        Bill(from, to, reading);
        base.Advance(from, to, reading);

        if (_trip is not null && _trip.Return <= to)
        {
            reading.Events.Add(new RunEvent(to, vehicle.Id, "arrival"));
            _trip = vehicle.TripAfter(to);
        }

        if (_trip is not null && _trip.Departure == to)
            Depart(_trip, reading);
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        base.Respond(instruction, reading);
        var isPluggedIn = IsPluggedIn(instruction.Now);
        if (reading.State is BatteryState battery)
        {
            var usableBattery = isPluggedIn ? battery : battery with { MinKw = 0, MaxKw = 0 };
            reading.State = new VehicleState(usableBattery)
            {
                NextTrip = _trip?.Departure ?? Instant.MaxValue,
                CabinetId = vehicle.CabinetAt(),
                ChargeKw = vehicle.Charging.ChargeKw,
            };
        }

        if (!isPluggedIn)
        {
            reading.Flexibility = null;
            reading.Headroom = null;
        }

        if (_trip is not null)
            reading.WakeAt(isPluggedIn ? _trip.Departure : _trip.Return);
        reading.IsRunningUpAmounts = reading.PowerKw != 0 && vehicle.Prices.ApplyAt(instruction.Now, CarDetails.None);
        if (reading.PowerKw != 0)
            reading.WakeAt(vehicle.Prices.NextChangeAfter(instruction.Now));
    }

    private void Bill(Instant from, Instant to, AssetReading reading)
    {
        var (fee, payment) = vehicle.Prices.Over(from, to, CarDetails.None);
        var meteredKwh = PowerKw * from.HoursUntil(to);
        if (meteredKwh > 0)
            reading.Amounts.Add((Quantity.Fees, fee * meteredKwh));
        else
            reading.Amounts.Add((Quantity.V2gPayments, payment * -meteredKwh));
    }

    private void Depart(Trip trip, AssetReading reading)
    {
        var shortfallKwh = TakeEnergyFor(trip, reading);
        reading.Events.Add(new RunEvent(trip.Departure, vehicle.Id, "departure"));
        reading.Amounts.Add((Quantity.TripKwh, trip.EnergyKwh - shortfallKwh));
        reading.Amounts.Add((Quantity.ShortfallKwh, Tolerance.ZeroIfNegligible(shortfallKwh)));
        if (shortfallKwh > Tolerance.Kwh)
            reading.Violations.Add(vehicle.ShortfallViolation(trip, shortfallKwh));
    }
}
