namespace GridTwin.Simulation;

/// <summary>Something that the event loop needs done before it can go on.</summary>
internal abstract record ClockRequest(Instant Now);

/// <summary>
/// Send each device its present instruction, and put its reading at the same index of <see cref="Readings"/>.
/// </summary>
internal sealed record DeviceExchange(Instant Now, IReadOnlyList<Device> Devices, bool IsLast = false)
    : ClockRequest(Now)
{
    public AssetReading[] Readings { get; } = new AssetReading[Devices.Count];

    /// <inheritdoc cref="Instruction.RevisedTruth"/>
    public Site? RevisedTruth { get; init; }

    public Instruction InstructionFor(Device device) =>
        new(Now, device.IsDark ? null : device.SetPoint, device.ForcedDrawKw, IsLast, device.ReserveMetKw)
        {
            Currents = device.Currents,
            IsDark = device.IsDark,
            IsGridTripped = device.IsGridTripped,
            CabinetShareKw = device.CabinetShareKw,
            CabinetOutput = device.CabinetOutput,
            RevisedTruth = RevisedTruth,
        };
}

/// <summary>Wait for the wall clock.</summary>
internal sealed record WallClockWait(Instant Now, Task Until) : ClockRequest(Now);

/// <summary>Ask the controller, and fill in <see cref="Decision"/>.</summary>
internal sealed record ControllerCall(Observation Observation) : ClockRequest(Observation.Now)
{
    public Control.Decision? Decision { get; set; }
}
