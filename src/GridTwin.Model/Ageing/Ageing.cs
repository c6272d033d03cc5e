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
    private const double MaxLoss = 0.95;
    private const double ZeroCelsiusK = 273.15;

    // The battery's life before the run is taken to have been an ordinary one.
    private const double PastSoc = 0.5;
    private const double PastTemperatureC = 25;
    private const double PastDepth = 0.8;
    private const double PastCRate = 0.5;

    /// <summary>Whether it follows the planner's <see cref="LinearAgeing"/>, as in an ideal plant.</summary>
    public bool IsLinear { get; init; }

    public double CostPerKwhFaded => ReplacementCostPerKwh / (1 - EndOfLifeHealth);

    public AgeingLaw Law => Chemistry == Chemistry.Lfp ? AgeingLaw.Lfp : AgeingLaw.Nmc;

    public double TemperatureK => TemperatureC + ZeroCelsiusK;

    /// <summary>The share of its first capacity that time has taken before the run.</summary>
    public double PastCalendarLoss =>
        Law.Calendar(PastSoc, PastTemperatureC + ZeroCelsiusK) * Math.Pow(Age.TotalDays, Law.CalendarExponent);

    /// <summary>The share of its first capacity that cycling has taken before the run.</summary>
    public double PastCycleLoss => Law.Cycling(PastDepth, PastSoc, PastCRate) * Math.Sqrt(FullCycles);

    /// <summary>The share of its first capacity that a battery with these losses has left.</summary>
    public static double RemainingShare(double calendarLoss, double cycleLoss) =>
        1 - Math.Min(MaxLoss, calendarLoss + cycleLoss);

    public Ageing? WithoutEffects(PlantEffects effects)
    {
        if (effects.HasFlag(PlantEffects.AgeingCost))
            return null;
        return effects.HasFlag(PlantEffects.Ageing) ? this with { IsLinear = true } : this;
    }
}
