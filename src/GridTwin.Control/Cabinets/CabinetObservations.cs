namespace GridTwin.Control;

/// <summary>What controllers read from an observation about the cars and vehicles at a cabinet.</summary>
internal static class CabinetObservations
{
    /// <summary>A copy in which the others at this cabinet can take and give nothing.</summary>
    public static Observation WithPlugsOnlyFor(this Observation observation, Cabinet cabinet, HashSet<string> ids)
    {
        AssetState Restricted(string id, AssetState state) =>
            state switch
            {
                _ when state.CabinetId != cabinet.Id || ids.Contains(id) => state,
                CarState car => car with { MinKw = 0, MaxKw = 0 },
                VehicleState vehicle => vehicle with { MinKw = 0, MaxKw = 0 },
                _ => state,
            };

        return observation with
        {
            States = observation.States.Map(Restricted),
        };
    }

    public static CabinetState? CabinetOf(this Observation observation, AssetState state) =>
        state.CabinetId is { } id ? observation.States.GetValueOrDefault(id) as CabinetState : null;

    /// <summary>
    /// A car's laxity if it were the last that its cabinet serves. A rule that puts charging off must go by this.
    /// </summary>
    public static double SharedLaxityHours(this Observation observation, CarState car, Network network, Instant time)
    {
        var ownHours = car.LaxityHours(time);
        if (car.CabinetId is not { } id || network.AssetOf(id) is not Cabinet cabinet)
            return ownHours;

        static double ChargingHours(CarState each) => -each.LaxityHours(each.Session.Departure);

        var waiting = observation.Cars.Where(each => each.CabinetId == id && each.MissingKwh > Tolerance.Kwh).ToList();
        var meterKwh = waiting.Sum(each => each.MissingKwh / each.Charging.ChargeEfficiency);
        var plugHours = waiting.Sum(each => ChargingHours(each) + cabinet.ChangeOver.TotalHours) / cabinet.Plugs;
        var backlogHours = Math.Max(meterKwh / cabinet.LimitKw, plugHours ?? 0);
        return Math.Min(ownHours, time.HoursUntil(car.Session.Departure) - backlogHours);
    }
}
