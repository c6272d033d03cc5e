namespace GridTwin.Simulation;

/// <summary>The clock's view of one asset or car: what it was last told, and what it last said.</summary>
/// <param name="id">An asset's id, or <c>park/car</c>.</param>
/// <param name="asset">The asset that its power is recorded under. For a car, its car park.</param>
/// <param name="number">Devices are numbered in the twin's order, then cars as they arrive. Whatever happens at one instant happens in this order.</param>
/// <param name="physics">Only the device's actor may call it.</param>
internal sealed class Device(string id, Asset asset, int number, Physics physics)
{
    public string Id => id;

    public Asset Asset => asset;

    public int Number => number;

    public Physics Physics => physics;

    /// <summary>The grid, or a bus's feeder. Its set-point comes from the balance, and not from the controller.</summary>
    public bool TakesTheRest { get; init; }

    public SetPoint? SetPoint { get; set; }

    /// <summary>The last command that was not lost. It differs from the set-point while it is on its way.</summary>
    public SetPoint? LastSent { get; set; }

    public double? ForcedDrawKw { get; set; }

    public double MetKw { get; set; }

    public AssetReading Reading { get; set; } = new();

    public Instant? ReadAt { get; set; }

    public Instant? RecordedUntil { get; set; }

    public double DrawKw => asset.DrawSign * Reading.PowerKw;
}
