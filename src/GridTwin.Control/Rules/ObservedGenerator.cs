namespace GridTwin.Control;

/// <summary>A generator at one decision: whether it may switch, and what it can give if it runs.</summary>
internal sealed class ObservedGenerator
{
    /// <param name="generator">Its nameplate.</param>
    /// <param name="state">What it reports.</param>
    /// <param name="lastStepKw">Its output at the end of the last step, from which the ramp counts.</param>
    /// <param name="time">The run's steps.</param>
    public ObservedGenerator(Generator generator, GeneratorState state, double lastStepKw, TimeGrid time)
    {
        Generator = generator;
        State = state;

        // One that warms up reports no capacity, like one that has failed, but it stays on.
        var next = state.Next ?? state;
        var isWarmingUp = next.IsOn && next.MaxKw == 0;
        CapacityKw = isWarmingUp ? generator.MaxKw : Math.Min(generator.MaxKw, next.MaxKw);
        DeliversAtOnce = next.IsOn ? !isWarmingUp : state.IsOn || generator.StartDelay == Duration.Zero;

        var rampedUpKw = lastStepKw > 0 ? lastStepKw + generator.RampKwPerStep(time) : generator.StartKw(time);
        var rampedDownKw = lastStepKw - generator.RampDownKwPerStep(time);
        HighestKw = Math.Min(CapacityKw, rampedUpKw);
        LowestKw = Math.Min(HighestKw, Math.Max(generator.MinRunningKw, rampedDownKw));
        MustRampDown = state.IsOn && lastStepKw > generator.StopKw(time) + Tolerance.Kw;
    }

    public Generator Generator { get; }

    public GeneratorState State { get; }

    /// <summary>Its rating, less what a fault takes away.</summary>
    public double CapacityKw { get; }

    public bool DeliversAtOnce { get; }

    /// <summary>The lowest set-point within its ramp.</summary>
    public double LowestKw { get; }

    /// <summary>The highest set-point within its ramp.</summary>
    public double HighestKw { get; }

    /// <summary>Whether its output is too high for it to stop in this step.</summary>
    public bool MustRampDown { get; }

    /// <summary>The end of its minimum up or down time.</summary>
    public Instant MaySwitchAt => State.Since + (State.IsOn ? Generator.MinUp : Generator.MinDown);

    /// <summary>How long it would give nothing if it were not told to run now.</summary>
    public Duration LeadTime => Generator.StartDelay + (State.IsOn ? Generator.MinDown : Duration.Zero);
}
