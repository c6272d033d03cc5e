namespace GridTwin.Control;

/// <summary>When the site is an island, and how its load less its renewables is expected to change.</summary>
internal sealed class IslandOutlook(Site site, Profile netLoadKw, Observation observation)
{
    // Only this share of the spare power is counted on for recharging. The rest is left for losses and new cars.
    private const double RechargeShare = 0.5;

    private readonly Instant _now = observation.Now;
    private readonly List<Fault> _outages = [.. observation.Faults.Where(fault => fault.Kind == FaultKind.Outage)];

    public bool IsIsland => IsIslandAt(_now);

    /// <summary>When the grid is expected back from all the outages that are known.</summary>
    public Instant GridBackAt =>
        site.Grid is null ? Instant.MaxValue : _outages.Select(outage => outage.End).Append(_now).Max();

    /// <summary>Whether the site is an island now, or is known to become one.</summary>
    public bool IsIslandAhead => GridBackAt > _now;

    /// <summary>The expected load on the main bus and behind it, less the output of PV and wind.</summary>
    public static Profile NetLoadKwOf(Site site, Network network)
    {
        var assets = site.Assets.Where(asset => network.DrawsOn(asset, network.MainBus)).ToList();
        var netKw = Profile.Constant(0);
        foreach (var load in assets.OfType<Load>())
            netKw = Profile.Combine(netKw, load.DemandKw, (sumKw, kw) => sumKw + kw);
        foreach (var source in assets.OfType<Renewable>())
            netKw = Profile.Combine(netKw, source.UsableKw(site), (sumKw, kw) => sumKw - kw);
        return netKw;
    }

    /// <summary>The most that the net load rises within some time. Minus infinity if the grid stays on.</summary>
    public double RiseKwWithin(Duration lead) =>
        IslandPeriods(_now, _now + lead + Duration.Epsilon)
            .Select(period => netLoadKw.At(period.Start) - netLoadKw.At(_now))
            .Append(double.NegativeInfinity)
            .Max();

    /// <summary>How far the mean net load over some time lies above the present one.</summary>
    public double MeanRiseKw(Duration lead) =>
        netLoadKw.Mean(_now, Instant.Min(_now + lead, site.Time.End)) - netLoadKw.At(_now);

    /// <summary>
    /// The energy that batteries must hold at the step's end, for the peaks within some time. Null if they need none,
    /// and the rest of this step has no peak either.
    /// </summary>
    /// <param name="capacityKw">What the generators can give.</param>
    /// <param name="chargeKw">What the batteries can take between the peaks.</param>
    /// <param name="lead">How far to look ahead.</param>
    public double? KwhForPeaks(double capacityKw, double chargeKw, Duration lead)
    {
        var cars = observation.Cars.Where(car => car.MissingKwh > Tolerance.StoredKwh).ToList();
        var carsKw = cars.ConvertAll(car => (car.Session.Departure, Kw: car.EvenRateKw(_now)));
        double DeficitKwAt(Instant time) =>
            netLoadKw.At(time) + carsKw.Where(car => car.Departure > time).Sum(car => car.Kw) - capacityKw;

        var stepEnd = site.Time.NextBoundaryAfter(_now);
        var drawnKwh = 0.0;
        var deepestKwh = 0.0;
        foreach (var (start, hours) in IslandPeriods(stepEnd, _now + lead))
        {
            var deficitKw = DeficitKwAt(start);
            drawnKwh += hours * (deficitKw > 0 ? deficitKw : RechargeShare * Math.Max(deficitKw, -chargeKw));
            deepestKwh = Math.Max(deepestKwh, drawnKwh);
        }

        var hasPeakInStep = IslandPeriods(_now, stepEnd).Any(period => DeficitKwAt(period.Start) > 0);
        return deepestKwh > 0 || hasPeakInStep ? deepestKwh : null;
    }

    /// <summary>When the net load next changes, or an outage begins or ends.</summary>
    public Instant NextChangeAfter(Instant time) =>
        _outages
            .SelectMany(outage => new[] { outage.Start, outage.End })
            .Where(change => change > time)
            .Append(netLoadKw.NextChangeAfter(time))
            .Min();

    private bool IsIslandAt(Instant time) => site.Grid is null || _outages.Exists(outage => outage.IsActiveAt(time));

    /// <summary>The periods without a grid, each within one step and with one net load.</summary>
    private IEnumerable<(Instant Start, double Hours)> IslandPeriods(Instant from, Instant until)
    {
        var end = Instant.Min(until, site.Time.End);
        while (from < end)
        {
            var to = Instant.Min(NextChangeAfter(from), site.Time.NextBoundaryAfter(from));
            if (IsIslandAt(from))
                yield return (from, from.HoursUntil(Instant.Min(end, to)));
            from = to;
        }
    }
}
