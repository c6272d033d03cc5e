namespace GridTwin.Model;

/// <summary>What supplies a bus other than the grid's. Its power is what it delivers there, and unlike the grid it cannot pass its rating.</summary>
internal abstract record Feeder(string Id, string To, double LimitKw, bool IsOneWay) : Asset(Id)
{
    public override double RatingKw => LimitKw;

    /// <summary>The nearest flow that it can carry with a share of its rating left.</summary>
    public double Within(double kw, double availability)
    {
        var limitKw = availability > 0 ? LimitKw * availability : 0;
        return Math.Clamp(kw, IsOneWay ? 0 : -limitKw, limitKw);
    }

    public Breach? Overload(double heldBackKw) =>
        Math.Abs(heldBackKw) > Tolerance.Kw
            ? Breach.OfPower(
                "feeder_limit",
                heldBackKw > 0
                    ? $"The bus {To} asks for more than this can carry."
                    : $"The bus {To} has a surplus that this cannot take.",
                Math.Abs(heldBackKw)
            )
            : null;
}

internal sealed record FeederState(double LowestKw, double HighestKw) : AssetState
{
    public override Gauges GaugesOf(Asset nameplate) => new(LowestKw, HighestKw);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, LowestKw, HighestKw);
}
