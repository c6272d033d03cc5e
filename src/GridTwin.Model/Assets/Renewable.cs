namespace GridTwin.Model;

/// <summary>A source that the weather drives and a set-point can curtail. Its power is a given profile, or else comes from its model.</summary>
internal abstract record Renewable(string Id, Profile? PowerKw, double CostPerKwh) : Asset(Id)
{
    /// <summary>What it really gives, as a multiple of its profile or model.</summary>
    public double YieldFactor { get; init; } = 1;

    public override int DrawSign => -1;

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) => Math.Abs(CostPerKwh);

    public override Asset MapProfiles(ProfileChange change) =>
        PowerKw is null ? this : this with { PowerKw = change(new(Id, "power_kw"), PowerKw) };

    public Profile AvailableKw(Weather weather) =>
        YieldFactor == 1 && Connection is not { RatingKw: < double.PositiveInfinity }
            ? PowerKw ?? ModelKw(weather)
            : (PowerKw ?? ModelKw(weather)).Select(kw =>
                Math.Min(kw * YieldFactor, Connection?.RatingKw ?? double.PositiveInfinity)
            );

    /// <summary>What is available, as far as the converter is in order.</summary>
    public Profile UsableKw(Site site) =>
        site.Faults.Count == 0
            ? AvailableKw(site.Weather)
            : Profile.Combine(AvailableKw(site.Weather), site.Availability(Id), (kw, share) => kw * share);

    public override void Account(AssetTrace trace, Ledger ledger) =>
        ledger.AddCost("renewables", CostPerKwh * trace.Total(Quantity.EnergyKwh));

    protected abstract Profile ModelKw(Weather weather);

    protected Profile Required(Profile? weatherProfile) =>
        weatherProfile ?? throw new InvalidOperationException($"{Id} has no weather to run on.");
}

internal sealed record RenewableState(double AvailableKw) : AssetState
{
    public override AssetState Misread(double factor) => new RenewableState(AvailableKw * factor);

    public override Gauges GaugesOf(Asset nameplate) => new(0, AvailableKw);

    public override double DrawKwUnder(SetPoint? setPoint) =>
        -Math.Clamp(setPoint?.PowerKw ?? AvailableKw, 0, AvailableKw);

    public override SetPoint SetPointFor(double drawKw, SetPoint present) => new(-drawKw);
}
