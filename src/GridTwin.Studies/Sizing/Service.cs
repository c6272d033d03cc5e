using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>
/// What a design must deliver: the user's requirements and, where those say nothing on the matter, that no vehicle is
/// left short, no load is shed and no limit is exceeded.
/// </summary>
internal sealed class Service(IReadOnlyList<Requirement> stated, Sizing sizing)
{
    // Where even the largest design misses something, another may miss this much more.
    private const double ShareAboveLargest = 0.05;
    private const double ShareOfDelivered = 0.001;

    public IReadOnlyList<Requirement> Stated => stated;

    /// <summary>The metrics that are to be zero although the user has not said so.</summary>
    public List<Requirement> Implied(Site site, bool isOnPaper)
    {
        // In reality, outages shed the load of a connected site, and sizing is not asked to prevent that.
        var countsUnserved = isOnPaper || site.Grid is null;
        var metrics = new List<string>();
        var coversShortfall = IsStated(Metric.Shortfall, Metric.Delivered, Metric.WorstDriver);
        if (!sizing.PricesUnmetDemand && !coversShortfall)
            metrics.Add(Metric.Shortfall);
        if (!sizing.PricesUnmetDemand && !IsStated(Metric.Unserved) && countsUnserved)
            metrics.Add(Metric.Unserved);

        // A fleet that ends the run low is stranded in the next one.
        if (MetricScope.Vehicle.Includes(site) && !IsStated(Metric.FinalShortfall) && !sizing.PricesUnmetDemand)
            metrics.Add(Metric.FinalShortfall);
        if (!IsStated(Metric.OverLimit))
            metrics.Add(Metric.OverLimit);
        return metrics.ConvertAll(metric => Requirement.Parse($"{metric} <= 0"));
    }

    /// <summary>An implied requirement that the largest design misses too, eased to what that achieves.</summary>
    public static Requirement EasedTo(Appraisal largest, Requirement implied)
    {
        var level = largest.Mean(implied.MetricName);
        var slack = implied.MetricName is Metric.Shortfall or Metric.FinalShortfall
            ? ShareOfDelivered * largest.Mean(Metric.DeliveredKwh)
            : 0;
        var threshold = level + Math.Max(Math.Max(ShareAboveLargest * level, slack), Tolerance.Kwh);
        return Requirement.Parse($"{implied.MetricName}.mean <= {Text.Number(threshold)}");
    }

    /// <summary>What cars lack although they charge at full power throughout their stays.</summary>
    public static double UnavoidableKwh(Site site)
    {
        static double LackingKwh(CarPark park, Session session)
        {
            var hours = session.Arrival.HoursUntil(session.Departure);
            var reachableKwh = park.ChargingOf(session).RecoverableKwh(session.TargetKwh, session.CapacityKwh, hours);
            return Math.Max(0, session.NeededKwh - reachableKwh);
        }

        return site
            .Assets.OfType<CarPark>()
            .SelectMany(park => park.ArrivingIn(site.Time).Where(each => each.Departure <= site.Time.End), LackingKwh)
            .Sum();
    }

    /// <summary>What the optimum on paper may leave unmet in order to save equipment.</summary>
    public ServiceAllowance AllowanceAt(Site site)
    {
        var run = site.Time;
        var sessionsKwh = site
            .Assets.OfType<CarPark>()
            .SelectMany(park => park.ArrivingIn(run))
            .Where(session => session.Departure <= run.End)
            .Sum(session => session.NeededKwh);
        var tripsKwh = site
            .Assets.OfType<Vehicle>()
            .SelectMany(vehicle => vehicle.Trips)
            .Where(trip => trip.Departure > run.Start && trip.Departure <= run.End)
            .Sum(trip => trip.EnergyKwh);
        var neededKwh = sessionsKwh + tripsKwh;
        var byShare = stated
            .Where(requirement => requirement is { MetricName: Metric.Delivered, IsUpperLimit: false })
            .Select(requirement => neededKwh * (1 - (requirement.Threshold / 100)));
        return new ServiceAllowance(
            Least(UpperLimits(Metric.Shortfall).Concat(byShare)),
            Least(UpperLimits(Metric.Unserved))
        );
    }

    /// <summary>A connection that is larger than a required peak only lets a controller exceed that peak.</summary>
    public Sizing WithinPeak() =>
        sizing.MapChoices(choice =>
            choice.Kind == SizeKind.ImportLimit && UpperLimits(Metric.PeakImport).Any()
                ? choice.UpTo(UpperLimits(Metric.PeakImport).Min() - Tolerance.Kwh)
                : choice
        );

    private bool IsStated(params string[] metrics) =>
        stated.Any(requirement => metrics.Contains(requirement.MetricName));

    private IEnumerable<double> UpperLimits(string metric) =>
        stated.Where(each => each.MetricName == metric && each.IsUpperLimit).Select(each => each.Threshold);

    /// <summary>It stays just inside the limit, which may exclude its own value.</summary>
    private double Least(IEnumerable<double> limitsKwh)
    {
        var withoutLimit = sizing.PricesUnmetDemand ? double.PositiveInfinity : 0;
        return Math.Max(0, limitsKwh.DefaultIfEmpty(withoutLimit).Min() - Tolerance.Kwh);
    }
}
