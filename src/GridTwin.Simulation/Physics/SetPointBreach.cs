namespace GridTwin.Simulation;

/// <summary>The ways in which any asset can fail to follow its set-point. Each is null where it does follow.</summary>
internal static class SetPointBreach
{
    /// <summary>Blames a fault while the asset's availability is below 1, and otherwise the set-point.</summary>
    public static Breach? BeyondRating(double askedKw, double possibleKw, double availability) =>
        availability < 1 ? Derated(askedKw, possibleKw) : OutOfRange(askedKw, possibleKw);

    public static Breach? Derated(double askedKw, double possibleKw)
    {
        const string Cause = "A fault keeps it from following its set-point.";
        var fallsShort = Math.Abs(askedKw) > Math.Abs(possibleKw) + Tolerance.Kw;
        return fallsShort ? Breach.OfPower("derated", Cause, Math.Abs(askedKw - possibleKw)) : null;
    }

    public static Breach? OutOfRange(double askedKw, double possibleKw)
    {
        const string Cause = "The set-point is outside the range in which the asset can run.";
        var differenceKw = Math.Abs(askedKw - possibleKw);
        return differenceKw > Tolerance.Kw ? Breach.OfPower("power_limit", Cause, differenceKw) : null;
    }
}
