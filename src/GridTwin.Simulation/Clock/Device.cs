namespace GridTwin.Simulation;

/// <summary>The clock's view of one asset or car: what it was last told, and what it last said.</summary>
/// <param name="id">An asset's id, or <c>park/car</c>.</param>
/// <param name="asset">The asset that its power is recorded under. For a car, its car park.</param>
/// <param name="number">
/// Assets are numbered in the twin's order, then cars as they arrive. Events at one instant happen in this order.
/// </param>
/// <param name="physics">Only the device's actor may call it.</param>
internal sealed class Device(string id, Asset asset, int number, Physics physics)
{
    public string Id => id;

    public Asset Asset => asset;

    public int Number => number;

    public Physics Physics => physics;

    /// <summary>
    /// The grid, a panel or a bus's feeder, which takes whatever power is left over. Its set-point comes from the power
    /// balance, and not from the controller.
    /// </summary>
    public bool IsSlack { get; init; }

    public SetPoint? SetPoint { get; set; }

    /// <summary>The last command that was not lost. It differs from the set-point while it is on its way.</summary>
    public SetPoint? LastSent { get; set; }

    /// <summary>Overrides the set-point for an island, a full feeder or a call on the reserve.</summary>
    public double? ForcedDrawKw { get; set; }

    /// <summary>For the reserve, how much of it the stores hold or, in a call, deliver.</summary>
    public double ReserveMetKw { get; set; }

    /// <summary>For the grid or a panel, the currents that flow through it.</summary>
    public LineCurrents Currents { get; set; }

    /// <inheritdoc cref="Instruction.IsDark"/>
    public bool IsDark { get; set; }

    /// <inheritdoc cref="Instruction.IsGridTripped"/>
    public bool IsGridTripped { get; set; }

    /// <inheritdoc cref="Instruction.CabinetShareKw"/>
    public double CabinetShareKw { get; set; }

    /// <inheritdoc cref="Instruction.CabinetOutput"/>
    public CabinetOutput? CabinetOutput { get; set; }

    public AssetReading Reading { get; set; } = new();

    public Instant? ReadAt { get; set; }

    public Instant? RecordedUntil { get; set; }

    /// <summary>The time of its latest entry in the <see cref="WakeUpQueue"/>.</summary>
    public Instant QueuedFor { get; set; } = Instant.MaxValue;

    /// <summary>Where the <see cref="CommandLog"/> has its last row.</summary>
    public int? LastCommandRow { get; set; }

    /// <summary>For a car that a controller has seen.</summary>
    public CarSensor? Sensor { get; set; }

    /// <summary>Whether it is a car of which only the flow has changed since the controller last saw it.</summary>
    public bool HasOnlyNewFlow => Reading.State is CarState car && Sensor?.DiffersOnlyInFlow(car) == true;

    /// <summary>The power that it takes from its bus. It is negative when it supplies the bus.</summary>
    public double DrawKw => asset.DrawSign * Reading.PowerKw;

    /// <summary>Where it draws now in the true network, or in the one that the twin expects.</summary>
    public Outlet OutletIn(Network network)
    {
        if (network.Circuit is null)
            return new Outlet(asset);

        var nameplate = network.AssetOf(asset.Id);
        return Reading.State is CarState car && nameplate is CarPark park
            ? network.OutletOf(park, car.Session, car.PhasesInUse)
            : network.OutletOf(nameplate);
    }

    public bool IsDarkenedBy(Fault fault) =>
        fault.DarkZone?.Contains(asset.Id, charger: (Reading.State as CarState)?.Charger ?? 0) ?? false;

    public double HoursSinceReading(Instant now) => (ReadAt ?? now).HoursUntil(now);
}
