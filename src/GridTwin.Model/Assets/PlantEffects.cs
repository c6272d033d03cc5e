namespace GridTwin.Model;

/// <summary>The physical effects that the simulated plant models, and the planner leaves out.</summary>
[Flags]
internal enum PlantEffects
{
    None = 0,

    /// <summary>Converter and part-load curves.</summary>
    Losses = 1,

    /// <summary>Taper, and a charger's minimum power.</summary>
    Taper = 2,

    /// <summary>Ageing and self-discharge.</summary>
    Ageing = 4,
    StartDelays = 8,
    CellTemperature = 16,

    /// <summary>Outside programs that simulate assets.</summary>
    Programs = 32,

    /// <summary>The real-gas equation, for a tank that is planned as an ideal gas.</summary>
    RealGas = 64,
    All = Losses | Taper | Ageing | StartDelays | CellTemperature | Programs | RealGas,
}

internal static class PlantEffectsExtensions
{
    /// <summary>The value, unless its effect is among those being removed.</summary>
    public static T? KeepUnlessRemoved<T>(this PlantEffects removed, PlantEffects effect, T? value) =>
        removed.HasFlag(effect) ? default : value;
}
