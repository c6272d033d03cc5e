namespace GridTwin.Model;

/// <summary>
/// Price-elastic demand. Demand changes by the elasticity times the price's relative change, but never falls below
/// <paramref name="MinFraction"/> of what it was.
/// </summary>
internal sealed record PriceResponse(double Elasticity, Profile Price, Profile ReferencePrice, double MinFraction)
{
    /// <summary>The factor by which demand is multiplied.</summary>
    public Profile Factor() => Profile.Combine(Price, ReferencePrice, FactorAt);

    public PriceResponse MapProfiles(string loadId, ProfileChange change) =>
        this with
        {
            Price = change(new ProfileKey(loadId, "price"), Price),
            ReferencePrice = change(new ProfileKey(loadId, "reference_price"), ReferencePrice),
        };

    private double FactorAt(double price, double reference) =>
        reference > 0 ? Math.Max(MinFraction, 1 + (Elasticity * (price - reference) / reference)) : 1;
}
