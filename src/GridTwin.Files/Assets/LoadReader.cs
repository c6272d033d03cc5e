namespace GridTwin.Files;

/// <summary>Reads a load, and how far it can be shifted, shed, or moved by prices.</summary>
internal static class LoadReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        var powerKw = ProfileReader.Read(section.Required("power_kw"), context, PhysicalDimension.Power);

        // A meter with PV behind it runs backwards at times, but forecast errors must not make a plain load do so.
        if (!IsEver(powerKw, kw => kw < 0, context.Time))
            powerKw = powerKw.WithFloor(0);

        var shiftableFraction = section.Number("shiftable_fraction", Bounds.Fraction, fallback: 0);
        var unservedPenaltyPerKwh = section.Optional("unserved_penalty_per_kwh")?.AsNumber(Bounds.NotNegative);
        var response = ReadPriceResponse(section, context);
        return new Load(id, powerKw, shiftableFraction, unservedPenaltyPerKwh) { Response = response };
    }

    private static PriceResponse? ReadPriceResponse(Section section, ReadContext context)
    {
        if (section.Optional("elasticity") is not { } elasticityField)
            return null;

        var referenceField = section.Required("reference_price");
        var elasticity = elasticityField.AsNumber(Bounds.Between(-10, 0));
        var price = ProfileReader.Read(section.Required("price"), context, PhysicalDimension.Price);
        var referencePrice = ProfileReader.Read(referenceField, context, PhysicalDimension.Price);
        var minFraction = section.Number("min_fraction", Bounds.Fraction, fallback: 0);
        if (IsEver(referencePrice, value => value <= 0, context.Time))
        {
            referenceField.Warn(
                "is 0 or less at times, and demand does not respond then.",
                "Give the price that applied when the load's power_kw was measured."
            );
        }

        return new PriceResponse(elasticity, price, referencePrice, minFraction);
    }

    private static bool IsEver(Profile profile, Func<double, bool> condition, TimeGrid run) =>
        profile.Select(value => condition(value) ? 1 : 0).LargestMagnitude(run) > 0;
}
