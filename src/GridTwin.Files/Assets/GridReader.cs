namespace GridTwin.Files;

internal static class GridReader
{
    public static Asset Read(string id, Section section, ReadContext context) =>
        new Grid(
            id,
            ProfileReader.Read(
                section.Required("import_limit_kw"),
                context,
                PhysicalDimension.Power,
                mayBeNegative: false
            ),
            ProfileReader.ReadOptional(
                section.Optional("export_limit_kw"),
                context,
                PhysicalDimension.Power,
                mayBeNegative: false
            ) ?? Profile.Constant(0, floor: 0),
            ProfileReader.Read(section.Required("buy_price"), context, PhysicalDimension.Price),
            ProfileReader.ReadOptional(section.Optional("sell_price"), context, PhysicalDimension.Price)
                ?? Profile.Constant(0),
            section.Number("demand_charge_per_kw", Bounds.NotNegative, 0),
            SharedKeys.ReadFootprint(section)
        );
}
