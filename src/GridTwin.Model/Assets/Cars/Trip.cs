namespace GridTwin.Model;

/// <summary>A fleet vehicle's time away. The trip's energy is taken from the battery as the vehicle leaves.</summary>
internal sealed record Trip(Instant Departure, Instant Return, double EnergyKwh)
{
    /// <summary>The part of the trip's energy that the battery cannot give without going below its minimum.</summary>
    public double ShortfallKwh(double aboveFloorKwh) => Math.Max(0, EnergyKwh - Math.Max(0, aboveFloorKwh));
}
