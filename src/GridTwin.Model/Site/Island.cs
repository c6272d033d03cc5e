namespace GridTwin.Model;

/// <summary>A site with no grid connection, which must balance supply and demand by itself.</summary>
internal static class Island
{
    /// <summary>Takes the place of an asset's id in results that concern the whole site.</summary>
    public const string Id = "site";

    public static Breach? Imbalance(double drawKw)
    {
        const string Cause = "Supply and demand cannot be matched, and there is no grid to make up the difference.";
        var imbalanceKw = Math.Abs(drawKw);
        return imbalanceKw > Tolerance.Kw ? Breach.OfPower("imbalance", Cause, imbalanceKw) : null;
    }
}
