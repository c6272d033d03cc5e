namespace GridTwin.Files;

/// <summary>Reads the grid connection: its limits and its tariff.</summary>
internal static class GridReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        Profile ReadLimit(Field field) =>
            ProfileReader.Read(field, context, PhysicalDimension.Power, mayBeNegative: false);
        Profile ReadPrice(Field field) => ProfileReader.Read(field, context, PhysicalDimension.Price);

        var importLimitKw = ReadLimit(section.Required("import_limit_kw"));
        var exportLimitKw = section.Optional("export_limit_kw") is { } limit
            ? ReadLimit(limit)
            : Profile.Constant(0, floor: 0);
        var buyPrice = ReadPrice(section.Required("buy_price"));
        var sellPrice = section.Optional("sell_price") is { } price ? ReadPrice(price) : Profile.Constant(0);
        var demandChargePerKw = section.Number("demand_charge_per_kw", Bounds.NotNegative, fallback: 0);
        var footprint = FootprintReader.Read(section);
        return new Grid(id, importLimitKw, exportLimitKw, buyPrice, sellPrice, demandChargePerKw, footprint);
    }
}
