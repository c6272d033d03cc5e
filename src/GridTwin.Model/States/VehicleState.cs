namespace GridTwin.Model;

/// <summary>What a fleet vehicle reports: its battery's state, and when it next leaves.</summary>
internal sealed record VehicleState : BatteryState
{
    public VehicleState(BatteryState battery)
        : base(battery) { }

    public required Instant NextTrip { get; init; }

    /// <summary>Its charger's rating, also while it is away or full.</summary>
    public required double ChargeKw { get; init; }
}
