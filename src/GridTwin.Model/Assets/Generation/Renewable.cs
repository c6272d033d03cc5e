namespace GridTwin.Model;

/// <summary>
/// A source that the weather drives and a set-point can curtail. Its power is a given profile, or else comes from its
/// model.
/// </summary>
internal abstract record Renewable(string Id, Profile? PowerKw, double CostPerKwh) : Asset(Id)
{
    /// <summary>What it really gives, as a multiple of its profile or model.</summary>
    public double YieldFactor { get; init; } = 1;

    /// <summary>The key of the weather's profile that drives its model.</summary>
    public abstract string WeatherKey { get; }

    public override int DrawSign => -1;

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices) => Math.Abs(CostPerKwh);

    public override Asset MapProfiles(ProfileChange change) =>
        PowerKw is null ? this : this with { PowerKw = change(new ProfileKey(Id, "power_kw"), PowerKw) };

    /// <summary>What it can give in this weather, before faults and curtailment.</summary>
    public Profile AvailableKw(Weather weather)
    {
        var nominalKw = PowerKw ?? ModelKw(weather);
        var limitKw = Connection?.RatingKw ?? double.PositiveInfinity;
        if (YieldFactor == 1 && double.IsPositiveInfinity(limitKw))
            return nominalKw;
        return nominalKw.Select(kw => Math.Min(kw * YieldFactor, limitKw));
    }

    /// <summary>What is available, less what failures take away.</summary>
    public Profile UsableKw(Site site)
    {
        var availableKw = AvailableKw(site.Weather);
        if (site.Faults.Count == 0)
            return availableKw;
        return Profile.Combine(availableKw, site.Availability(Id), (kw, share) => kw * share);
    }

    public override void AddToLedger(AssetTrace trace, Ledger ledger) =>
        ledger.AddCost("renewables", CostPerKwh * trace.Total(Quantity.EnergyKwh));

    protected abstract Profile ModelKw(Weather weather);

    protected Profile Required(Profile? weatherProfile) =>
        weatherProfile ?? throw new InvalidOperationException($"{Id} has no weather to run on.");
}
