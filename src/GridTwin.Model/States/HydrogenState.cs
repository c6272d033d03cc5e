namespace GridTwin.Model;

/// <summary>What a hydrogen system reports.</summary>
/// <param name="BarAfterHours">The tank's pressure after some hours at the present flow, by the gas law.</param>
/// <param name="MinKw">The lowest power that it can follow now. The fuel cell's power is negative.</param>
/// <param name="MaxKw">The highest power that it can follow now.</param>
internal sealed record HydrogenState(Func<double, double> BarAfterHours, double MinKw, double MaxKw) : AssetState
{
    public double PressureBar => BarAfterHours(0);

    public override AssetState After(double hours) => this with { BarAfterHours = more => BarAfterHours(hours + more) };

    public override AssetState WithSensorError(double factor) =>
        this with
        {
            BarAfterHours = hours => BarAfterHours(hours) * factor,
        };

    public override Gauges GaugesOf(Asset nameplate) => new(MinKw, MaxKw, PressureBar: PressureBar);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, MinKw, MaxKw);
}
