namespace GridTwin.Simulation;

/// <summary>A load whose natural demand comes from an FMU. It is shifted and shed as any other.</summary>
internal sealed class FmuLoadPhysics(Fmu fmu, Load load, Site site) : LoadPhysics(load, site.Time), IDisposable
{
    private readonly FmuInstance _fmu = new(fmu, load, site);
    private double _powerKw;

    public void Dispose() => _fmu.Dispose();

    protected override void Revise(Site truth) => _fmu.Revise(truth);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        base.Advance(from, to, reading);
        _fmu.SetInput(FmuSignals.Actual, _powerKw);
        _fmu.AdvanceTo(to);
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        base.Respond(instruction, reading);
        _powerKw = reading.PowerKw;
    }

    protected override double NaturalKw(Instant now, AssetReading reading)
    {
        _fmu.Respond(now);
        reading.WakeAt(_fmu.NextExchangeAfter(now));
        return _fmu.Output(FmuSignals.Power) ?? 0;
    }
}
