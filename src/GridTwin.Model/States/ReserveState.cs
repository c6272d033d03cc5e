namespace GridTwin.Model;

/// <summary>A reserve market has nothing to measure. It shows only how much may be offered.</summary>
internal sealed record ReserveState : AssetState
{
    // JSON has no infinity, so a market without a limit shows this.
    private const double UnlimitedKw = 1e9;

    public override Gauges GaugesOf(Asset nameplate) =>
        new(MinKw: 0, MaxKw: Math.Min(((Reserve)nameplate).MaxKw, UnlimitedKw));
}
