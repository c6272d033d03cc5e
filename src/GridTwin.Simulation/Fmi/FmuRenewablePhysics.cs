namespace GridTwin.Simulation;

/// <summary>PV or wind whose available power comes from an FMU. It fails and is curtailed as any other.</summary>
internal sealed class FmuRenewablePhysics(Fmu fmu, Renewable source, Site site)
    : RenewablePhysics(source, site),
        IDisposable
{
    // An inverter draws a little at night. More than this share of the peak shows that the sign is wrong.
    private const double MaxStandbyShare = 0.05;

    private readonly FmuInstance _fmu = new(fmu, source, site);
    private readonly string _assetId = source.Id;
    private Profile _availability = site.Availability(source.Id);
    private readonly double _connectionKw = source.Connection?.RatingKw ?? double.PositiveInfinity;
    private readonly double _peakKw = double.IsFinite(source.RatingKw)
        ? source.RatingKw
        : source.AvailableKw(site.Weather).LargestMagnitude(site.Time);
    private double _powerKw;

    public void Dispose() => _fmu.Dispose();

    protected override void Revise(Site truth)
    {
        _availability = truth.Availability(_assetId);
        _fmu.Revise(truth);
    }

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        _fmu.SetInput(FmuSignals.Actual, _powerKw);
        _fmu.AdvanceTo(to);
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        base.Respond(instruction, reading);
        _powerKw = reading.PowerKw;
    }

    protected override double AvailableKw(Instant now, AssetReading reading)
    {
        _fmu.Respond(now);
        reading.WakeAt(_fmu.NextExchangeAfter(now));
        reading.WakeAt(_availability.NextChangeAfter(now));

        var fmuKw = _fmu.Output(FmuSignals.Power) ?? 0;
        if (_peakKw > 0 && fmuKw < -MaxStandbyShare * _peakKw)
        {
            throw new FmuException(
                $"{_fmu.Name} gives {Text.Number(fmuKw)} kW. If generation is negative in the FMU, give 'power_kw' "
                    + "'scale: -1'."
            );
        }

        return Math.Clamp(fmuKw, 0, _connectionKw) * _availability.At(now);
    }
}
