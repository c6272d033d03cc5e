namespace GridTwin.Model;

/// <summary>
/// An asset that supplies a bus other than the grid's. Its power is what it delivers to that bus. Unlike the grid, it
/// cannot exceed its rating.
/// </summary>
internal abstract record Feeder(string Id, string To, double LimitKw, bool IsOneWay) : Asset(Id)
{
    public const string LimitKind = "feeder_limit";

    public override double RatingKw => LimitKw;

    public override (double Lowest, double Highest) SetPointRangeKw => (IsOneWay ? 0 : -RatingKw, RatingKw);

    /// <summary>The nearest flow that it can carry with a share of its rating left.</summary>
    public double ClampToRating(double kw, double availability)
    {
        var limitKw = availability > 0 ? LimitKw * availability : 0;
        return Math.Clamp(kw, IsOneWay ? 0 : -limitKw, limitKw);
    }

    /// <summary>Null if the feeder carries all that is asked of it.</summary>
    public Breach? Overload(double heldBackKw)
    {
        if (heldBackKw > Tolerance.Kw)
            return Breach.OfPower(LimitKind, $"The bus {To} needs more power than its feeder can carry.", heldBackKw);
        if (heldBackKw < -Tolerance.Kw)
            return Breach.OfPower(LimitKind, $"The bus {To} has a surplus that its feeder cannot take.", -heldBackKw);
        return null;
    }
}
