namespace GridTwin.Files;

/// <summary>The asset types that a twin file can hold.</summary>
internal static class AssetReaders
{
    private static readonly (string Type, Reader? Read)[] Types =
    [
        ("grid", GridReader.Read),
        ("load", LoadReader.Read),
        ("pv", RenewableReader.ReadPv),
        ("wind", RenewableReader.ReadWind),
        ("battery", (id, section, context) => BatteryReader.Read(id, section, context, dischargesByDefault: true)),
        ("car_park", CarParkReader.Read),
        ("generator", GeneratorReader.Read),
        ("hydrogen", HydrogenReader.Read),
        ("vehicle", VehicleReader.Read),
        ("reserve", ReserveReader.Read),
        (Converter.Electric, FeederReader.ReadConverter),
        ("furnace", FeederReader.ReadFurnace),
        ("chiller", FeederReader.ReadChiller),
        ("heat_pump", FeederReader.ReadHeatPump),
        ("gas", FeederReader.ReadGas),
        ("thermal_store", ThermalStoreReader.Read),
    ];

    private delegate Asset Reader(string id, Section section, ReadContext context);

    public static List<Asset> ReadAll(Field field, ReadContext context)
    {
        if (field.Node is MapNode { Entries: [] })
        {
            field.Error(
                "is empty.",
                "Add an asset, such as 'grid: {type: grid, import_limit_kw: 100, buy_price: 0.25}'."
            );
        }

        if (field.Node is MapNode { Entries.Count: > InputLimits.Assets })
        {
            throw new InputException(
                field.Place,
                $"The twin has more than {InputLimits.Assets:N0} assets.",
                "Join like assets into one. Cars belong in a car park's sessions."
            );
        }

        var read = new List<(Asset Asset, Field Field)>();
        foreach (var (id, value) in field.AsNamed())
        {
            if (id.Length == 0 || id != id.Trim() || id.Any(letter => letter == '/' || char.IsControl(letter)))
            {
                context.Problems.Error(
                    value.Place,
                    $"{Spelling.Quote(id)} cannot be an asset's id.",
                    "Use a name without '/', which marks a car, and without spaces at its ends."
                );
            }

            if (Read(id, value, context) is not { } asset)
                continue;
            if (asset is Grid or Reserve && read.Exists(other => other.Asset.Type == asset.Type))
            {
                value.Error(
                    $"is a second {asset.Type}.",
                    "A site has at most one grid connection, and one reserve market."
                );
            }

            read.Add((asset, value));
        }

        var assets = read.ConvertAll(each => each.Asset);
        ConnectionReader.CheckBuses(read);
        foreach (var (asset, value) in read)
        {
            if (asset is Reserve reserve)
                ReserveReader.CheckProviders(reserve, value, assets);
        }

        return assets;
    }

    public static Asset? Read(string id, Field field, ReadContext context) =>
        (field with { Name = id }).AsSection(section =>
        {
            var read = section.Required("type").AsChoice(Types);
            if (read is null)
                section.SkipOtherKeys();
            if (read?.Invoke(id, section, context) is not { } own)
                return null;
            var asset = ConnectionReader.Read(own, section) with
            {
                FixedCostPerH = section.Number("fixed_cost_per_h", Bounds.NotNegative, 0),
            };
            return
                asset is (Battery and not Vehicle) or Load or Renewable
                && section.Optional("plant_program") is { } program
                ? asset with
                {
                    PlantProgram = context.Program(program),
                }
                : asset;
        });
}
