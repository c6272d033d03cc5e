namespace GridTwin.Control;

/// <summary>The least powers that a parked car can do with.</summary>
internal static class CarNeeds
{
    /// <summary>What it draws at its minimum set-point. That is less than the minimum late in a taper.</summary>
    public static double LeastDrawKw(this CarState car) => Math.Min(car.MinChargeKw, car.MaxKw);

    /// <summary>The power that it needs until some time, if full power from then on is to reach its target.</summary>
    public static double NeededKw(this CarState car, Instant now, Instant until)
    {
        var hours = now.HoursUntil(Instant.Min(until, car.Session.Departure));
        var idleShare = hours > 0 ? Math.Clamp(car.LaxityHours(now) / hours, 0, 1) : 0;
        return car.MaxKw * (1 - idleShare);
    }

    /// <summary>The steady power that reaches its target at its departure.</summary>
    public static double EvenRateKw(this CarState car, Instant now) => car.NeededKw(now, car.Session.Departure);
}
