namespace GridTwin.Model;

/// <summary>What a battery management system reports.</summary>
/// <param name="Soc">The state of charge, from 0 to 1.</param>
/// <param name="SocPerHour">How fast that changes at the present power.</param>
/// <param name="Health">The capacity, as a share of the capacity at the start of the run.</param>
/// <param name="MinKw">The lowest power that it can follow now. Discharging is negative.</param>
/// <param name="MaxKw">The highest power that it can follow now.</param>
internal record BatteryState(double Soc, double SocPerHour, double Health, double MinKw, double MaxKw) : AssetState
{
    /// <summary>How deep its open cycles are. It is followed only for a battery that ages.</summary>
    public CycleMemory Cycles { get; init; } = CycleMemory.Fresh;

    public override AssetState After(double hours) => this with { Soc = Soc + (SocPerHour * hours) };

    public override AssetState WithSensorError(double factor) => this with { Soc = Math.Clamp(Soc * factor, 0, 1) };

    public override Gauges GaugesOf(Asset nameplate) =>
        new(MinKw, MaxKw, Soc, CapacityKwh: ((Battery)nameplate).CapacityKwh * Health);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, MinKw, MaxKw);
}
