namespace GridTwin.Files;

/// <summary>Reads what drivers pay for charging and get for V2G, in a car park or for a vehicle.</summary>
internal static class CarPricesReader
{
    public static CarPrices Read(Section section, ReadContext context, bool billsEveryKwh)
    {
        var fee = ReadPrice(section.Optional("fee_per_kwh"), context);
        var v2gPayment = ReadPrice(section.Optional("v2g_payment_per_kwh"), context);
        var isOwnersSide = section.Optional("side")?.AsChoice(("operator", false), ("owners", true)) ?? false;

        var needsEveryKwhBilled = isOwnersSide || !fee.IsConstant;
        if (needsEveryKwhBilled && !billsEveryKwh)
        {
            var obstacle = isOwnersSide ? "'side: owners'" : "a fee that changes over time";
            section.Self.Error(
                $"bills each car's net gain in charge ('billing: gain'), which cannot be combined with {obstacle}.",
                "Add 'billing: every_kwh'."
            );
        }

        return new CarPrices(fee, v2gPayment, billsEveryKwh, isOwnersSide);
    }

    private static Profile ReadPrice(Field? field, ReadContext context) =>
        field is null
            ? Profile.Constant(0)
            : ProfileReader.Read(field, context, PhysicalDimension.Price, mayBeNegative: false);
}
