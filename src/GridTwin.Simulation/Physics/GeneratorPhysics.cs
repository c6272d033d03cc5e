namespace GridTwin.Simulation;

/// <summary>
/// A generator with minimum up and down times, a start delay and a ramp. As in the planner, the ramp limits the change
/// from one step to the next, so that a plan that is constant within each step can be followed.
/// </summary>
internal sealed class GeneratorPhysics(Generator generator, TimeGrid time, Profile availability) : Physics(time.Start)
{
    // The state up to now, and the state from now on, which becomes final only when time moves.
    private GeneratorState _past = generator.InitialState(time.Start);
    private GeneratorState _next = generator.InitialState(time.Start);
    private double _lastStepKw = generator.InitialKw;
    private Instant _warmAt = time.Start;

    protected override void Revise(Site truth) => availability = truth.Availability(generator.Id);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        if (_next.IsOn != _past.IsOn)
            reading.Events.Add(new RunEvent(from, generator.Id, _next.IsOn ? "start" : "stop"));
        if (_next.IsOn && !_past.IsOn)
            reading.Amounts.Add((Quantity.Starts, 1));

        _past = _next;
        if (to >= time.NextBoundaryAfter(from))
            _lastStepKw = _past.OutputKw;
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        var askedKw = instruction.SetPointKw;
        var wantsOn = askedKw > Tolerance.Kw;

        var maySwitchAt = _past.Since + (_past.IsOn ? generator.MinUp : generator.MinDown);
        var isHeld = wantsOn != _past.IsOn && now < maySwitchAt;
        if (isHeld)
            reading.WakeAt(maySwitchAt);

        // A fault overrides the ramp down, and one that leaves less than the minimum output trips the generator.
        var maxKw = generator.MaxKw * instruction.ShareLeftOf(availability);
        var isDerated = maxKw < generator.MaxKw;
        var isTripped = maxKw < generator.MinRunningKw;
        reading.WakeAt(availability.NextChangeAfter(now));

        var isOn = !isTripped && ShouldRun(wantsOn, isHeld, isDerated);
        if (isOn && !_past.IsOn)
            _warmAt = now + generator.StartDelay;
        var isWarmingUp = isOn && now < _warmAt;

        var targetKw = wantsOn ? Math.Clamp(askedKw, generator.MinRunningKw, generator.MaxKw) : 0;
        var outputKw = isOn && !isWarmingUp ? Math.Min(maxKw, WithinRamp(targetKw, isDerated)) : 0;
        if (isWarmingUp)
            reading.WakeAt(_warmAt);
        else if (isOn && outputKw != targetKw)
            reading.WakeAt(time.NextBoundaryAfter(now));

        var highestKw = isWarmingUp || isTripped ? 0 : maxKw;
        if (instruction.SetPoint is not null && !isWarmingUp)
        {
            reading.Breach = SetPointBreach.Derated(targetKw, highestKw)
                ?? TimingBreach(outputKw - targetKw, isHeld)
                ?? SetPointBreach.OutOfRange(askedKw, targetKw);
        }

        // On an island the governor follows the load, faster than the ramp.
        if (outputKw > 0)
        {
            reading.Flexibility = new Flexibility(BalancingRole.Generator, -maxKw, -generator.MinRunningKw);
            if (instruction.ForcedDrawKw is { } forcedKw)
                outputKw = -forcedKw;
        }

        var since = isOn == _past.IsOn ? _past.Since : now;
        _next = new GeneratorState(isOn, since, outputKw) { MaxKw = highestKw };
        ReportState(reading);
    }

    private bool ShouldRun(bool wantsOn, bool isHeld, bool isDerated)
    {
        if (isHeld)
            return _past.IsOn;
        if (wantsOn)
            return true;

        // It has to ramp down before it can stop.
        return _past.IsOn && !isDerated && _lastStepKw > generator.StopKw(time) + Tolerance.Kw;
    }

    private double WithinRamp(double targetKw, bool mayDropAtOnce)
    {
        var rampedUpKw = _lastStepKw > 0 ? _lastStepKw + generator.RampKwPerStep(time) : generator.StartKw(time);
        var rampedDownKw = mayDropAtOnce ? 0 : _lastStepKw - generator.RampDownKwPerStep(time);
        var lowestKw = Math.Max(generator.MinRunningKw, rampedDownKw);
        return Math.Min(rampedUpKw, Math.Max(targetKw, lowestKw));
    }

    /// <summary>The output differs from its target because of the ramp, or of a minimum up or down time.</summary>
    private Breach? TimingBreach(double differenceKw, bool isHeld)
    {
        const string RampCause = "The set-point changes faster than the generator can ramp.";
        const string MinUpCause = "The generator is told to stop before its minimum up time is over.";
        const string MinDownCause = "The generator is told to start before its minimum down time is over.";

        if (Math.Abs(differenceKw) <= 2 * Tolerance.Kw)
            return null;
        if (!isHeld)
            return Breach.OfPower("ramp", RampCause, Math.Abs(differenceKw));
        return _past.IsOn
            ? Breach.OfPower("min_up", MinUpCause, differenceKw)
            : Breach.OfPower("min_down", MinDownCause, -differenceKw);
    }

    private void ReportState(AssetReading reading)
    {
        var outputKw = _next.OutputKw;
        var fuelKw = outputKw > 0 ? outputKw * generator.FuelFactorAt(outputKw) : 0;
        reading.PowerKw = outputKw;
        reading.IsRunningUpAmounts = _next.IsOn && !_past.IsOn;
        reading.State = _past with { Next = _next };
        reading.Rates.Add((Quantity.RunningHours, _next.IsOn ? 1 : 0));
        reading.Rates.Add((Quantity.FuelKwh, fuelKw));
        reading.Rates.Add((Quantity.SquaredKw2H, outputKw * outputKw));
    }
}
