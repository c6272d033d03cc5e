namespace GridTwin.Model;

/// <summary>What the site's electricity meters measure, once the power of an instant is balanced.</summary>
/// <param name="Now">The values hold from this instant until the next measurement.</param>
/// <param name="Incomers">By the id of the grid connection or the panel.</param>
/// <param name="Chargers">By the id of the car park, for each of its chargers in order.</param>
internal sealed record PlantMeasurement(
    Instant Now,
    IReadOnlyDictionary<string, Metering> Incomers,
    IReadOnlyDictionary<string, ChargerMeasurement[]> Chargers
);

/// <summary>What truly flows through one meter, and how a fault makes the meter misread it.</summary>
/// <param name="PowerKw">Positive for a draw.</param>
/// <param name="HasSupply">Whether there is any voltage.</param>
internal sealed record Metering(double PowerKw, bool HasSupply)
{
    /// <summary>Null at a charger, and on a site that is only a balance of energy.</summary>
    public LineCurrents? CurrentsA { get; init; }

    /// <summary>Null where the voltages are nominal.</summary>
    public LineVoltages? VoltagesV { get; init; }

    public double ErrorFactor { get; init; } = 1;

    public bool IsStale { get; init; }
}

/// <summary>One charger's meter, and the car that is plugged in, if any.</summary>
internal readonly record struct ChargerMeasurement(Metering Meter, CarState? Car, bool HasReachedTarget);
