namespace GridTwin.Model;

/// <summary>The converter, transformer or cable between an asset's terminals and its bus.</summary>
/// <param name="Efficiency">At the rating, without the cable. A chiller's may be above 1.</param>
/// <param name="RatingKw">At the terminals. Infinite where nothing depends on it.</param>
/// <param name="PartLoad">How the efficiency changes with load.</param>
/// <param name="CableLoss">
/// The share lost at the rating. Losses grow with the square of the current, so the share grows with the load.
/// </param>
internal sealed record Connection(double Efficiency, double RatingKw, EfficiencyCurve? PartLoad, double CableLoss)
{
    public double EfficiencyAt(double powerKw) => EfficiencyAtLoad(Math.Min(1, Math.Abs(powerKw) / RatingKw));

    /// <summary>What the bus gives for a draw at the terminals. Supply is negative in both.</summary>
    public double BusKw(double drawKw) =>
        drawKw switch
        {
            > 0 => drawKw / EfficiencyAt(drawKw),
            < 0 => drawKw * EfficiencyAt(drawKw),
            _ => 0,
        };

    public Connection WithoutEffects(PlantEffects effects) =>
        effects.HasFlag(PlantEffects.Losses)
            ? new Connection(EfficiencyAtLoad(1), RatingKw, PartLoad: null, CableLoss: 0)
            : this;

    private double EfficiencyAtLoad(double load) =>
        EfficiencyCurve.Apply(PartLoad, Efficiency, load) * (1 - (CableLoss * load));
}
