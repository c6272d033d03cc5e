namespace GridTwin.Simulation;

/// <summary>Something that the event loop needs done before it can go on.</summary>
internal abstract record Errand(Instant Now);

/// <summary>Send each device its present instruction, and put its reading in the same place of <see cref="Readings"/>.</summary>
internal sealed record Exchange(Instant Now, IReadOnlyList<Device> Devices, bool IsLast = false) : Errand(Now)
{
    public Reading[] Readings { get; } = new Reading[Devices.Count];

    public Instruction InstructionFor(Device device) =>
        new(Now, device.SetPoint, device.ForcedDrawKw, IsLast, device.MetKw);
}

/// <summary>Wait for the wall clock.</summary>
internal sealed record Wait(Instant Now, Task Until) : Errand(Now);

/// <summary>Ask the controller, and fill in <see cref="Decision"/>.</summary>
internal sealed record Consultation(Observation Observation) : Errand(Observation.Now)
{
    public Control.Decision? Decision { get; set; }
}
