namespace GridTwin.Model;

/// <summary>A site with no grid to take the rest.</summary>
internal static class Island
{
    /// <summary>Stands where an asset's id would, in what concerns the site as a whole.</summary>
    public const string Id = "site";

    public static Breach? Imbalance(double drawKw) =>
        Math.Abs(drawKw) > Tolerance.Kw
            ? Breach.OfPower(
                "imbalance",
                "Supply and demand cannot be matched, and there is no grid to take the rest.",
                Math.Abs(drawKw)
            )
            : null;
}
