namespace GridTwin.Model;

/// <summary>What a store with a state of charge reports.</summary>
/// <param name="Soc">The state of charge, from 0 to 1.</param>
/// <param name="SocPerHour">How fast that changes at the present power.</param>
/// <param name="MinKw">The lowest power that it can follow now. Discharging is negative.</param>
/// <param name="MaxKw">The highest power that it can follow now.</param>
internal abstract record SocState(double Soc, double SocPerHour, double MinKw, double MaxKw) : AssetState
{
    public override AssetState After(double hours) => this with { Soc = Soc + (SocPerHour * hours) };

    public override AssetState WithSensorError(double factor) => this with { Soc = Math.Clamp(Soc * factor, 0, 1) };

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, MinKw, MaxKw);
}
