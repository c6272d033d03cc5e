namespace GridTwin.Api;

/// <summary>A car that is parked, or that is booked and has not yet come.</summary>
public sealed record CarView
{
    /// <summary>As in a schedule: <c>lot/car1</c>.</summary>
    public required string Id { get; init; }

    public required DateTimeOffset Arrival { get; init; }

    /// <summary>As the driver stated it.</summary>
    public required DateTimeOffset Departure { get; init; }

    /// <summary>What it still needs to reach its target, at the meter.</summary>
    public required double NeededKwh { get; init; }

    /// <summary>Negative where it can discharge.</summary>
    public required double MinKw { get; init; }

    /// <summary>What it can take now, after taper and faults.</summary>
    public required double MaxKw { get; init; }

    /// <summary>Below this its charger gives nothing.</summary>
    public required double MinChargeKw { get; init; }

    /// <summary>Null for a car known only by its energy.</summary>
    public double? Soc { get; init; }
}
