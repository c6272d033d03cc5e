namespace GridTwin.Model;

/// <summary>The physical effects of the simulated plant that go beyond a linear model of its assets.</summary>
[Flags]
internal enum PlantEffects
{
    None = 0,

    /// <summary>Converter and part-load curves.</summary>
    Losses = 1,

    /// <summary>Taper, charging curves, and a charger's minimum power.</summary>
    Taper = 2,

    /// <summary>What <see cref="LinearAgeing"/> leaves out: the exact laws, and the loss of usable capacity.</summary>
    Ageing = 4,
    StartDelays = 8,
    CellTemperature = 16,

    /// <summary>Outside programs and FMUs that simulate assets.</summary>
    Programs = 32,

    /// <summary>The real-gas equation, for a tank that is planned as an ideal gas.</summary>
    RealGas = 64,

    /// <summary>Ageing as a whole, with its cost.</summary>
    AgeingCost = 128,

    /// <summary>Self-discharge in proportion to the stored energy.</summary>
    SelfDischarge = 256,

    /// <summary>What the planner leaves to the plant.</summary>
    Unplanned = Losses | Ageing | StartDelays | Programs | RealGas,

    /// <summary>What the naive planner leaves to the plant.</summary>
    All = Unplanned | Taper | CellTemperature | AgeingCost | SelfDischarge,
}

internal static class PlantEffectsExtensions
{
    /// <summary>The value, unless its effect is among those being removed.</summary>
    public static T? KeepUnlessRemoved<T>(this PlantEffects removed, PlantEffects effect, T? value) =>
        removed.HasFlag(effect) ? default : value;
}
