namespace GridTwin.Model;

/// <summary>What physical faults do to a site. The plant's truth and a controller's outlook both get them from here.</summary>
internal static class FaultEffects
{
    private static readonly Profile Whole = Profile.Constant(1);

    public static Site WithFaults(this Site site, IReadOnlyList<Fault> faults) =>
        faults.Count == 0 ? site : faults.Aggregate(site with { Faults = faults }, Apply);

    public static Fault? Active(this Site site, FaultKind kind, Instant time, string? assetId = null)
    {
        // A lambda here would be allocated for every device at every instant.
        for (var index = 0; index < site.Faults.Count; index++)
        {
            if (
                site.Faults[index] is var fault
                && fault.Kind == kind
                && fault.Holds(time)
                && (assetId is null || fault.Hits(assetId))
            )
            {
                return fault;
            }
        }

        return null;
    }

    /// <summary>When a fault of one of these kinds next starts or ends.</summary>
    public static Instant NextFaultChange(this Site site, Instant now, Func<FaultKind, bool> counts) =>
        site.Faults.Count == 0
            ? Instant.MaxValue
            : site
                .Faults.Where(fault => counts(fault.Kind))
                .SelectMany(fault => new[] { fault.Start, fault.End })
                .Where(time => time > now)
                .Append(Instant.MaxValue)
                .Min();

    /// <summary>The share of its rating that an asset, or one charger of a car park, has left.</summary>
    public static Profile Availability(this Site site, string assetId, int charger = 0) =>
        site.Faults.Count == 0
            ? Whole
            : site
                .Faults.Where(fault =>
                    fault.Kind == FaultKind.Failure && fault.Hits(assetId) && charger < fault.Chargers
                )
                .Aggregate(Whole, (left, fault) => During(left, fault, share => Math.Min(share, fault.Size)));

    private static Site Apply(Site site, Fault fault)
    {
        if (fault.Kind == FaultKind.Outage)
        {
            return site.MapAssets<Grid>(grid =>
                grid with
                {
                    ImportLimitKw = During(grid.ImportLimitKw, fault, _ => 0),
                    ExportLimitKw = During(grid.ExportLimitKw, fault, _ => 0),
                }
            );
        }

        if (fault.Kind == FaultKind.GridLimit)
        {
            return site.MapAssets<Grid>(grid =>
                grid with
                {
                    ImportLimitKw = During(grid.ImportLimitKw, fault, kw => Math.Min(kw, fault.Size)),
                }
            );
        }

        if (fault.Kind == FaultKind.PriceSpike)
        {
            return site.MapAssets<Grid>(grid =>
                grid with
                {
                    BuyPrice = During(grid.BuyPrice, fault, price => price + fault.Size),
                }
            );
        }

        if (fault.Kind != FaultKind.HeatWave)
            return site;

        var weather = site.Weather.TemperatureC is { } airC
            ? site.Weather with
            {
                TemperatureC = During(airC, fault, celsius => celsius + fault.Size),
            }
            : site.Weather;
        return site.MapAssets<Load>(load =>
            load with
            {
                PowerKw = During(load.PowerKw, fault, kw => kw * (1 + (fault.LoadPerC * fault.Size))),
            }
        ) with
        {
            Weather = weather,
        };
    }

    private static Profile During(Profile profile, Fault fault, Func<double, double> change) =>
        Profile.Combine(
            profile,
            new([Instant.Min(profile.Start, fault.Start - Duration.FromSeconds(1)), fault.Start, fault.End], [0, 1, 0]),
            (value, isActive) => isActive > 0 ? change(value) : value
        );
}
