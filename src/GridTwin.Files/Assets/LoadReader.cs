namespace GridTwin.Files;

internal static class LoadReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        // A meter with solar behind it runs backwards at times, but noise must not make a plain load do so.
        var powerKw = ProfileReader.Read(section.Required("power_kw"), context, PhysicalDimension.Power);
        var runsBackwards = powerKw.Select(kw => Math.Min(0, kw)).LargestMagnitude(context.Time) > 0;
        return new Load(
            id,
            runsBackwards ? powerKw : powerKw.WithFloor(0),
            section.Number("shiftable_fraction", Bounds.Fraction, 0),
            section.Optional("unserved_penalty_per_kwh")?.AsNumber(Bounds.NotNegative)
        )
        {
            Response = section.Optional("elasticity") is { } elasticity
                ? ReadResponse(elasticity, section, context)
                : null,
        };
    }

    private static PriceResponse ReadResponse(Field elasticity, Section section, ReadContext context)
    {
        var reference = section.Required("reference_price");
        var response = new PriceResponse(
            elasticity.AsNumber(Bounds.Between(-10, 0)),
            ProfileReader.Read(section.Required("price"), context, PhysicalDimension.Price),
            ProfileReader.Read(reference, context, PhysicalDimension.Price),
            section.Number("min_fraction", Bounds.Fraction, 0)
        );
        if (response.ReferencePrice.Select(price => price <= 0 ? 1 : 0).LargestMagnitude(context.Time) > 0)
        {
            reference.Warn(
                "is 0 or less at times, and demand does not respond then.",
                "Give the price that the load's profile was measured at."
            );
        }

        return response;
    }
}
