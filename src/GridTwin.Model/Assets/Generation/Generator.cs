namespace GridTwin.Model;

/// <summary>A dispatchable generator, with start costs, ramp limits and minimum times on and off.</summary>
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
) : Asset(Id), IStartsSlowly
{
    private const double OneWattKw = 0.001;

    /// <summary>Null means the same limit as for ramping up.</summary>
    public double? RampDownKwPerH { get; init; }

    /// <summary>The maximum output just after a start and just before a stop. Null means one step's ramp.</summary>
    public double? StartStopKw { get; init; }

    public QuadraticCost? QuadraticCost { get; init; }

    public override string Type => "generator";

    public override double RatingKw => MaxKw;

    public override (double Lowest, double Highest) SetPointRangeKw => (0, MaxKw);

    public override int DrawSign => -1;

    /// <summary>A set-point of 0 means off, so a running generator gives at least a watt.</summary>
    public double MinRunningKw => Math.Min(MaxKw, Math.Max(MinKw, OneWattKw));

    public double RampKwPerStep(TimeGrid time) => Math.Min(MaxKw, (RampKwPerH * time.StepHours) ?? MaxKw);

    public double RampDownKwPerStep(TimeGrid time) =>
        Math.Min(MaxKw, (RampDownKwPerH * time.StepHours) ?? RampKwPerStep(time));

    /// <summary>The maximum output in the step in which it starts.</summary>
    public double StartKw(TimeGrid time) => Math.Max(MinRunningKw, StartStopKw ?? RampKwPerStep(time));

    /// <summary>The maximum output in the step before it stops.</summary>
    public double StopKw(TimeGrid time) => Math.Max(MinRunningKw, StartStopKw ?? RampDownKwPerStep(time));

    /// <summary>Fuel for each kWh of output, as a multiple of that at full load.</summary>
    public double FuelFactorAt(double outputKw) => 1 / (PartLoad?.RelativeAt(outputKw / MaxKw) ?? 1);

    public Instant WarmUpAt(AssetState state, Instant startsAt, double powerKw) =>
        state switch
        {
            GeneratorState { IsOn: false } off => Instant.Max(startsAt - StartDelay, off.Since + MinDown),
            GeneratorState { OutputKw: 0 } => startsAt - StartDelay,
            _ => startsAt,
        };

    public GeneratorState InitialState(Instant start)
    {
        // Unless the twin says otherwise, it has been on or off for long enough to switch at once.
        var timeInState = InitialFor ?? Duration.Max(MinUp, MinDown);
        return new GeneratorState(IsOn: InitialKw > 0, Since: start - timeInState, OutputKw: InitialKw);
    }

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices)
    {
        var commitmentPerKwh = (StartCost + NoLoadCostPerH) / MaxKw;
        var marginalQuadraticPerKwh = 2 * MaxKw * (QuadraticCost?.PerKw2H ?? 0);
        return CostPerKwh + Footprint.CostPerKwh(emissionPrices) + commitmentPerKwh + marginalQuadraticPerKwh;
    }

    public override Asset WithoutEffects(PlantEffects effects) =>
        (Generator)base.WithoutEffects(effects) with
        {
            PartLoad = effects.KeepUnlessRemoved(PlantEffects.Losses, PartLoad),
            StartDelay = effects.KeepUnlessRemoved(PlantEffects.StartDelays, StartDelay),
        };

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        var fuelKwh = trace.Total(Quantity.FuelKwh);
        var quadraticCost = (QuadraticCost?.PerKw2H ?? 0) * trace.Total(Quantity.SquaredKw2H);
        ledger.AddCost("generator_fuel", (CostPerKwh * fuelKwh) + quadraticCost);
        ledger.AddCost("generator_no_load", NoLoadCostPerH * trace.Total(Quantity.RunningHours));
        ledger.AddCost("generator_starts", StartCost * trace.Total(Quantity.Starts));
        ledger.AddFootprint(Footprint, fuelKwh);
    }
}
