namespace GridTwin.Model;

internal enum Chemistry
{
    /// <summary>Lithium iron phosphate.</summary>
    Lfp,

    /// <summary>Lithium nickel manganese cobalt oxide.</summary>
    Nmc,
}

/// <summary>
/// The inputs of a battery's ageing model. The capacity in the twin is today's capacity. The age and the cycles so far
/// determine how fast it fades from here.
/// </summary>
internal sealed record Ageing(
    Chemistry Chemistry,
    double TemperatureC,
    Duration Age,
    double FullCycles,
    double ReplacementCostPerKwh,
    double EndOfLifeHealth
)
{
    public double CostPerKwhFaded => ReplacementCostPerKwh / (1 - EndOfLifeHealth);
}
