namespace GridTwin.Files;

/// <summary>Reads what supplies a further bus: converters of all kinds, and gas.</summary>
internal static class FeederReader
{
    private const string GasBus = "gas";
    private const string HeatBus = "heat";

    private static readonly Bounds Performance = Bounds.Between(0.01, 20);

    public static Asset ReadConverter(string id, Section section, ReadContext _) =>
        Read(
            id,
            section,
            Converter.Electric,
            null,
            null,
            section.Optional("one_way")?.AsBool() ?? false,
            Bounds.Efficiency
        );

    public static Asset ReadFurnace(string id, Section section, ReadContext _) =>
        Read(id, section, "furnace", GasBus, HeatBus, isOneWay: true, Bounds.Between(0.01, 1.15));

    public static Asset ReadChiller(string id, Section section, ReadContext _) =>
        Read(id, section, "chiller", null, "cooling", isOneWay: true, Performance);

    public static Asset ReadHeatPump(string id, Section section, ReadContext _) =>
        Read(id, section, "heat_pump", null, HeatBus, isOneWay: true, Performance);

    public static Asset ReadGas(string id, Section section, ReadContext context) =>
        new Gas(
            id,
            section.Optional("to")?.AsText() ?? GasBus,
            section.Number("limit_kw", Bounds.NotNegative, double.PositiveInfinity),
            ProfileReader.Read(section.Required("price"), context, PhysicalDimension.Price),
            SharedKeys.ReadFootprint(section)
        );

    private static Converter Read(
        string id,
        Section section,
        string kind,
        string? from,
        string? to,
        bool isOneWay,
        Bounds efficiency
    )
    {
        var ratingKw = section.Number("rating_kw", Bounds.Positive);
        var toBus = (to is null ? section.Required("to") : section.Optional("to"))?.AsText() ?? to ?? "";
        return new(id, kind, toBus, ratingKw, isOneWay, section.Number("cost_per_kwh", Bounds.NotNegative, 0))
        {
            Bus = section.Optional("from")?.AsText() ?? from,
            Connection = ConnectionReader.ReadLosses(section, efficiency, ratingKw),
        };
    }
}
