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
    Duration StartDelay
) : Asset(Id)
{
    /// <summary>Null is the same as upwards.</summary>
    public double? RampDownKwPerH { get; init; }

    /// <summary>The most in its first and last step on. Null is a step's ramp.</summary>
    public double? StartStopKw { get; init; }

    public QuadraticCost? QuadraticCost { get; init; }

    public override string Type => "generator";

    public override double RatingKw => MaxKw;

    public override int DrawSign => -1;

    /// <summary>A set-point of 0 means off, so a running generator gives at least a watt.</summary>
    public double LowestRunningKw => Math.Min(MaxKw, Math.Max(MinKw, 0.001));

    public double RampKwPerStep(TimeGrid time) => Math.Min(MaxKw, RampKwPerH * time.StepHours ?? MaxKw);

    public double RampDownKwPerStep(TimeGrid time) =>
        Math.Min(MaxKw, RampDownKwPerH * time.StepHours ?? RampKwPerStep(time));

    /// <summary>The most that it gives in its first step on.</summary>
    public double StartKw(TimeGrid time) => Math.Max(LowestRunningKw, StartStopKw ?? RampKwPerStep(time));

    /// <summary>The most that it gives in its last step on.</summary>
    public double StopKw(TimeGrid time) => Math.Max(LowestRunningKw, StartStopKw ?? RampDownKwPerStep(time));

    /// <summary>Fuel for each kWh of output, as a multiple of that at full load.</summary>
    public double FuelFactorAt(double outputKw) => 1 / (PartLoad?.RelativeAt(outputKw / MaxKw) ?? 1);

    public GeneratorState InitialState(Instant start) =>
        new(InitialKw > 0, start - (InitialFor ?? Duration.Max(MinUp, MinDown)), InitialKw);

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) =>
        CostPerKwh
        + Footprint.CostPerKwh(emissionPrices)
        + ((StartCost + NoLoadCostPerH) / MaxKw)
        + (2 * MaxKw * (QuadraticCost?.PerKw2H ?? 0));

    public override Asset Without(PlantEffects effects) =>
        (Generator)base.Without(effects) with
        {
            PartLoad = effects.Keep(PlantEffects.Losses, PartLoad),
            StartDelay = effects.Keep(PlantEffects.StartDelays, StartDelay),
        };

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        var fuelKwh = trace.Total(Quantity.FuelKwh);
        ledger.AddCost(
            "generator_fuel",
            (CostPerKwh * fuelKwh) + ((QuadraticCost?.PerKw2H ?? 0) * trace.Total(Quantity.SquaredKw2H))
        );
        ledger.AddCost("generator_no_load", NoLoadCostPerH * trace.Total(Quantity.RunningHours));
        ledger.AddCost("generator_starts", StartCost * trace.Total(Quantity.Starts));
        ledger.AddFootprint(Footprint, fuelKwh);
    }
}

/// <summary>A cost an hour of this × output². The planner follows it with chords of equal width.</summary>
internal sealed record QuadraticCost(double PerKw2H, int Segments)
{
    /// <summary>A chord lies furthest above the parabola at its middle.</summary>
    public double MostErrorPerH(Generator generator) =>
        PerKw2H * Math.Pow((generator.MaxKw - generator.LowestRunningKw) / Segments / 2, 2);
}

/// <summary>The generator up to this instant: whether it ran, since when, and what it gave.</summary>
internal sealed record GeneratorState(bool IsOn, Instant Since, double OutputKw) : AssetState
{
    /// <summary>The most that it can give now, which is nothing while it warms up or has failed.</summary>
    public double HighestKw { get; init; } = double.PositiveInfinity;

    /// <summary>What it does from this instant on, unless it is told otherwise before time moves.</summary>
    public GeneratorState? Next { get; init; }

    public override AssetState After(double hours) => hours > 0 ? Next ?? this : this;

    public override Gauges GaugesOf(Asset nameplate) =>
        new(
            ((Generator)nameplate).MinKw,
            Math.Min(nameplate.RatingKw, (Next ?? this).HighestKw),
            IsOn: (Next ?? this).IsOn
        );

    public override double DrawKwUnder(SetPoint? setPoint) =>
        -Math.Min(setPoint?.PowerKw ?? (Next ?? this).OutputKw, (Next ?? this).HighestKw);
}
