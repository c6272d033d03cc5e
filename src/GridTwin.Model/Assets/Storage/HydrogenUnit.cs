namespace GridTwin.Model;

/// <summary>An electrolyser or a fuel cell. Its powers are electrical, and are magnitudes.</summary>
internal sealed record HydrogenUnit(
    double MinKw,
    double MaxKw,
    double Efficiency,
    EfficiencyCurve? PartLoad,
    Duration StartDelay,
    double? MaxMolPerH
)
{
    public HydrogenUnit WithoutEffects(PlantEffects effects) =>
        this with
        {
            PartLoad = effects.KeepUnlessRemoved(PlantEffects.Losses, PartLoad),
            StartDelay = effects.KeepUnlessRemoved(PlantEffects.StartDelays, StartDelay),
        };

    public double EfficiencyAt(double powerKw) => EfficiencyCurve.Apply(PartLoad, Efficiency, powerKw / MaxKw);
}
