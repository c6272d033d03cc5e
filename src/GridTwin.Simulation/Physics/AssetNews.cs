namespace GridTwin.Simulation;

/// <summary>What has happened to an asset since its last reading.</summary>
internal sealed class AssetNews
{
    /// <summary>Amounts that fell due.</summary>
    public List<(Quantity Quantity, double Amount)> Amounts { get; } = [];

    public List<RunEvent> Events { get; } = [];

    public List<Violation> Violations { get; } = [];

    public List<SessionOutcome> Outcomes { get; } = [];

    /// <summary>Cars that have just been given a charger.</summary>
    public List<CarPhysics> Arrivals { get; } = [];
}
