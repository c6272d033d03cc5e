namespace GridTwin.Simulation;

/// <summary>
/// The plant model of one asset or car. Its power is constant between instructions, so each reading says when it needs
/// the next one.
/// </summary>
internal abstract class Physics(Instant start)
{
    private Instant _now = start;
    private Instruction? _last;

    public AssetReading Step(Instruction instruction)
    {
        // Faults that begin later change nothing in the last response, except when it asks to be woken.
        if (instruction.RevisedTruth is { } truth && _last is not null)
        {
            Revise(truth);
            instruction = _last;
        }

        _last = instruction;
        var reading = new AssetReading();
        if (instruction.Now > _now)
            Advance(_now, instruction.Now, reading);
        _now = instruction.Now;
        if (instruction.IsLast)
            Finish(instruction.Now, reading);
        Respond(instruction, reading);
        return reading;
    }

    /// <summary>Takes anew from the site all that a fault can change, because one was added during the run.</summary>
    protected virtual void Revise(Site truth) { }

    /// <summary>Carries out the last response over the time that has passed.</summary>
    protected virtual void Advance(Instant from, Instant to, AssetReading reading) { }

    /// <summary>Reports what is settled only at the end of the run.</summary>
    protected virtual void Finish(Instant end, AssetReading reading) { }

    /// <summary>Says what the asset does from now on. Nothing is final until time moves.</summary>
    protected abstract void Respond(Instruction instruction, AssetReading reading);
}
