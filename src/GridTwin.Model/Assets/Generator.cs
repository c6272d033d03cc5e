namespace GridTwin.Model;

internal sealed record Generator(
    string Id,
    double MinKw,
    double MaxKw,
    double? RampKwPerH,
    Duration MinUp,
    Duration MinDown,
    double StartCost,
    double NoLoadCostPerH,
    double CostPerKwh,
    double InitialKw,
    Duration? InitialFor,
    Footprint Footprint,
    EfficiencyCurve? PartLoad,
    Duration StartDelay) : Asset(Id)
{
    public override string Type => "generator";

    public override int DrawSign => -1;

    /// <summary>A set-point of 0 means off, so a running generator gives at least a watt.</summary>
    public double LowestRunningKw => Math.Min(MaxKw, Math.Max(MinKw, 0.001));

    public double RampKwPerStep(TimeGrid time) => Math.Min(MaxKw, RampKwPerH * time.StepHours ?? MaxKw);

    /// <summary>The most that it gives in its first and last step on.</summary>
    public double EdgeKw(TimeGrid time) => Math.Max(LowestRunningKw, RampKwPerStep(time));

    public GeneratorState InitialState(Instant start) => new(InitialKw > 0, start - (InitialFor ?? Duration.Max(MinUp, MinDown)), InitialKw);

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) =>
        CostPerKwh + Footprint.CostPerKwh(emissionPrices) + ((StartCost + NoLoadCostPerH) / MaxKw);

    public override Asset Without(Effects effects) => this with { PartLoad = effects.Keep(Effects.Losses, PartLoad), StartDelay = effects.Keep(Effects.StartDelays, StartDelay) };

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        var fuelKwh = trace.Total(Quantity.FuelKwh);
        ledger.AddCost("generator_fuel", CostPerKwh * fuelKwh);
        ledger.AddCost("generator_no_load", NoLoadCostPerH * trace.Total(Quantity.RunningHours));
        ledger.AddCost("generator_starts", StartCost * trace.Total(Quantity.Starts));
        ledger.AddFootprint(Footprint, fuelKwh);
    }
}

/// <summary>The generator up to this instant: whether it ran, since when, and what it gave.</summary>
internal sealed record GeneratorState(bool IsOn, Instant Since, double OutputKw) : AssetState
{
    /// <summary>The most that it can give now, which is nothing while it warms up or has failed.</summary>
    public double HighestKw { get; init; } = double.PositiveInfinity;

    /// <summary>What it does from this instant on, unless it is told otherwise before time moves.</summary>
    public GeneratorState? Next { get; init; }

    public override AssetState After(double hours) => hours > 0 ? Next ?? this : this;

    public override double DrawKwUnder(SetPoint? setPoint) => -Math.Min(setPoint?.PowerKw ?? (Next ?? this).OutputKw, (Next ?? this).HighestKw);
}
