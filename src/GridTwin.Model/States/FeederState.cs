namespace GridTwin.Model;

/// <summary>The range of set-points that a feeder can follow now.</summary>
internal sealed record FeederState(double MinKw, double MaxKw) : AssetState
{
    public override Gauges GaugesOf(Asset nameplate) => new(MinKw, MaxKw);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, MinKw, MaxKw);
}
