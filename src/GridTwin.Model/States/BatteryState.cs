namespace GridTwin.Model;

/// <summary>What a battery management system reports.</summary>
internal record BatteryState(double Soc, double SocPerHour, double Health, double MinKw, double MaxKw)
    : SocState(Soc, SocPerHour, MinKw, MaxKw)
{
    /// <summary>The capacity, as a share of the capacity at the start of the run.</summary>
    public double Health { get; init; } = Health;

    /// <summary>How deep its open cycles are. It is followed only for a battery that ages.</summary>
    public CycleMemory Cycles { get; init; } = CycleMemory.Fresh;

    public override Gauges GaugesOf(Asset nameplate) =>
        new(MinKw, MaxKw, Soc, CapacityKwh: ((Battery)nameplate).CapacityKwh * Health);
}
