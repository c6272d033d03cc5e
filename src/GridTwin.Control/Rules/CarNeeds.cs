namespace GridTwin.Control;

/// <summary>The least powers that a parked car can do with.</summary>
internal static class CarNeeds
{
    // The plant follows a curve tick by tick, which can leave a car a trace behind it.
    private const double CurveMarginHours = 1.0 / 60;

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

    /// <summary>The one set-point that reaches its target in some hours, even if its curve falls below it.</summary>
    public static double SteadySetPointKw(this CarState car, double hours)
    {
        var session = car.Session;
        var charging = car.Charging;
        if (charging.Curve is not { } curve)
            return charging.ConstantRateKw(car.MissingKwh, hours);

        bool IsTooSlow(double share)
        {
            var capped = charging.Following(curve.CappedAt(share * curve.PeakKw));
            return capped.HoursToCharge(car.StoredKwh, session.TargetKwh, session.CapacityKwh)
                > hours - CurveMarginHours;
        }

        return curve.PeakKw * Bisection.LargestShare(IsTooSlow);
    }
}
