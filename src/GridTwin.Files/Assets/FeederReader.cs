namespace GridTwin.Files;

/// <summary>Reads the assets that supply a bus: converters, furnaces, chillers, heat pumps and gas.</summary>
internal static class FeederReader
{
    public const string HeatBus = "heat";

    private const string CoolingBus = "cooling";
    private const string GasBus = "gas";

    private static readonly Bounds CoefficientOfPerformance = Bounds.Between(0.01, 20);

    // A condensing furnace exceeds 100% of its fuel's lower heating value.
    private static readonly Bounds FurnaceEfficiency = Bounds.Between(0.01, 1.15);

    private static readonly ConverterKind Electric = new(Converter.Electric, Bounds.Efficiency);
    private static readonly ConverterKind Furnace = new(
        "furnace",
        FurnaceEfficiency,
        DefaultFrom: GasBus,
        DefaultTo: HeatBus
    );
    private static readonly ConverterKind Chiller = new("chiller", CoefficientOfPerformance, DefaultTo: CoolingBus);
    private static readonly ConverterKind HeatPump = new("heat_pump", CoefficientOfPerformance, DefaultTo: HeatBus);

    public static Asset ReadConverter(string id, Section section, ReadContext _)
    {
        var isOneWay = section.Optional("one_way")?.AsBool() ?? false;
        return Read(id, section, Electric, isOneWay);
    }

    public static Asset ReadFurnace(string id, Section section, ReadContext _) =>
        Read(id, section, Furnace, isOneWay: true);

    public static Asset ReadChiller(string id, Section section, ReadContext _) =>
        Read(id, section, Chiller, isOneWay: true);

    public static Asset ReadHeatPump(string id, Section section, ReadContext _) =>
        Read(id, section, HeatPump, isOneWay: true);

    public static Asset ReadGas(string id, Section section, ReadContext context)
    {
        var toBus = section.Optional("to")?.AsText() ?? GasBus;
        var limitKw = section.Number("limit_kw", Bounds.NotNegative, fallback: double.PositiveInfinity);
        var price = ProfileReader.Read(section.Required("price"), context, PhysicalDimension.Price);
        return new Gas(id, toBus, limitKw, price, FootprintReader.Read(section));
    }

    private static Converter Read(string id, Section section, ConverterKind kind, bool isOneWay)
    {
        var ratingKw = section.Number("rating_kw", Bounds.Positive);
        var toField = kind.DefaultTo is null ? section.Required("to") : section.Optional("to");
        var toBus = toField?.AsText() ?? kind.DefaultTo ?? "";
        var costPerKwh = section.Number("cost_per_kwh", Bounds.NotNegative, fallback: 0);
        return new Converter(id, kind.Type, toBus, ratingKw, isOneWay, costPerKwh)
        {
            Bus = section.Optional("from")?.AsText() ?? kind.DefaultFrom,
            Connection = ConnectionReader.ReadLosses(section, kind.Efficiency, ratingKw),
        };
    }

    /// <summary>What sets one type of converter apart from the others.</summary>
    /// <param name="Type">The <c>type</c> in the twin file.</param>
    /// <param name="Efficiency">The efficiencies that it may have.</param>
    /// <param name="DefaultFrom">The bus that it draws from. Null is the grid's bus.</param>
    /// <param name="DefaultTo">The bus that it supplies. Null means that the twin must name one.</param>
    private sealed record ConverterKind(
        string Type,
        Bounds Efficiency,
        string? DefaultFrom = null,
        string? DefaultTo = null
    );
}
