namespace GridTwin.Model;

/// <summary>What a PV array or a wind turbine could give now, if it were not curtailed.</summary>
internal sealed record RenewableState(double AvailableKw) : AssetState
{
    public override AssetState WithSensorError(double factor) => new RenewableState(AvailableKw * factor);

    public override Gauges GaugesOf(Asset nameplate) => new(MinKw: 0, MaxKw: AvailableKw);

    public override double DrawKwUnder(SetPoint? setPoint) =>
        -Math.Clamp(setPoint?.PowerKw ?? AvailableKw, 0, AvailableKw);

    public override SetPoint SetPointFor(double drawKw, SetPoint present) => new(-drawKw);
}
