namespace GridTwin.Simulation;

/// <summary>An instruction for one device. The slot is the device's index in a <see cref="DeviceExchange"/>.</summary>
internal sealed record StepRequest(int Slot, Instruction Instruction);

/// <summary>The answer to the <see cref="StepRequest"/> with the same slot.</summary>
internal sealed record StepReply(int Slot, AssetReading Reading);

/// <summary>Tells the clock that a device or the controller has thrown an exception, which ends the run.</summary>
internal sealed record ActorFailure(string Who, Instant When, Exception Cause)
{
    /// <summary>Stands for the controller, where a device has its id.</summary>
    public const string Controller = "The controller";
}

/// <summary>Ends the run where it is.</summary>
internal sealed record Interrupt;
