namespace GridTwin.Model;

/// <summary>What a thermal store reports.</summary>
internal sealed record ThermalStoreState(double Soc, double SocPerHour, double MinKw, double MaxKw)
    : SocState(Soc, SocPerHour, MinKw, MaxKw)
{
    public override Gauges GaugesOf(Asset nameplate) => new(MinKw, MaxKw, Soc, ((ThermalStore)nameplate).CapacityKwh);
}
