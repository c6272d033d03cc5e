namespace GridTwin.Model;

/// <summary>The range of set-points that a feeder can follow now.</summary>
internal sealed record FeederState(double LowestKw, double HighestKw) : AssetState
{
    public override Gauges GaugesOf(Asset nameplate) => new(LowestKw, HighestKw);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, LowestKw, HighestKw);
}
