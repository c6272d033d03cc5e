namespace GridTwin.Model;

/// <summary>A thermal store's state of charge, how fast that changes, and the powers that it can follow now.</summary>
internal sealed record ThermalStoreState(double Soc, double SocPerHour, double MinKw, double MaxKw) : AssetState
{
    public override AssetState After(double hours) => this with { Soc = Soc + (SocPerHour * hours) };

    public override AssetState WithSensorError(double factor) => this with { Soc = Math.Clamp(Soc * factor, 0, 1) };

    public override Gauges GaugesOf(Asset nameplate) => new(MinKw, MaxKw, Soc, ((ThermalStore)nameplate).CapacityKwh);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, MinKw, MaxKw);
}
