namespace GridTwin.Simulation;

/// <summary>Brings an asset up to <paramref name="Now"/> and tells it what is wanted from then on.</summary>
/// <param name="Now">Never earlier than in the last instruction. Of several instructions at one instant, the last holds.</param>
/// <param name="SetPoint">The controller's wish. For the grid or a feeder, the flow that its bus needs.</param>
/// <param name="ForcedDrawKw">What an island, a full feeder or a call on the reserve needs the asset to draw instead.</param>
/// <param name="IsLast">The run ends here.</param>
/// <param name="MetKw">For the reserve, how much of it the stores hold or, in a call, deliver.</param>
internal sealed record Instruction(
    Instant Now,
    SetPoint? SetPoint,
    double? ForcedDrawKw = null,
    bool IsLast = false,
    double MetKw = 0
);

/// <summary>The plant model of one asset or car. Its power is constant between instructions, so it says when it next needs one.</summary>
internal abstract class Physics(Instant start)
{
    private Instant _now = start;

    public AssetReading Step(Instruction instruction)
    {
        var reading = new AssetReading();
        if (instruction.Now > _now)
            Advance(_now, instruction.Now, reading);
        _now = instruction.Now;
        if (instruction.IsLast)
            Finish(instruction.Now, reading);
        Respond(instruction, reading);
        return reading;
    }

    /// <summary>Carries out the last response over the time that has passed.</summary>
    protected virtual void Advance(Instant from, Instant to, AssetReading reading) { }

    protected virtual void Finish(Instant end, AssetReading reading) { }

    /// <summary>Says what the asset does from now on. Nothing is final until time moves.</summary>
    protected abstract void Respond(Instruction instruction, AssetReading reading);
}
