namespace GridTwin.Files;

/// <summary>Reads <c>assets:</c>, and hands each asset to the reader of its type.</summary>
internal static class AssetReaders
{
    private static readonly (string Type, Reader? Read)[] ReadersByType =
    [
        ("grid", GridReader.Read),
        ("panel", PanelReader.Read),
        ("load", LoadReader.Read),
        ("pv", PvReader.Read),
        ("wind", WindReader.Read),
        ("battery", BatteryReader.ReadStationary),
        ("car_park", CarParkReader.Read),
        ("generator", GeneratorReader.Read),
        ("hydrogen", HydrogenReader.Read),
        ("vehicle", VehicleReader.Read),
        (Cabinet.Key, CabinetReader.Read),
        ("reserve", ReserveReader.Read),
        (Converter.Electric, FeederReader.ReadConverter),
        ("furnace", FeederReader.ReadFurnace),
        ("chiller", FeederReader.ReadChiller),
        ("heat_pump", FeederReader.ReadHeatPump),
        ("gas", FeederReader.ReadGas),
        ("thermal_store", ThermalStoreReader.Read),
    ];

    private delegate Asset Reader(string id, Section section, ReadContext context);

    /// <summary>Reads every asset, and checks that they fit together.</summary>
    public static List<Asset> ReadAll(Field assetsField, ReadContext context)
    {
        CheckCount(assetsField);
        context.VoltageV = GridReader.FindVoltageV(assetsField);
        var entries = new List<(Asset Asset, Field Field)>();
        foreach (var (id, field) in assetsField.AsNamed())
        {
            CheckId(id, field);
            if (Read(id, field, context) is not { } asset)
                continue;

            var mustBeUnique = asset is Grid or Reserve;
            if (mustBeUnique && entries.Exists(other => other.Asset.Type == asset.Type))
            {
                field.Error(
                    $"is a second {asset.Type}.",
                    "A site has at most one grid connection, and one reserve market."
                );
            }

            entries.Add((asset, field));
        }

        var assets = entries.ConvertAll(entry => entry.Asset);
        BusTopology.Check(entries);
        CabinetReader.Check(entries);
        foreach (var (asset, field) in entries)
        {
            if (asset is Reserve reserve)
                ReserveReader.CheckProviders(reserve, field, assets);
        }

        return assets;
    }

    /// <summary>Reads one asset. The result is null if its type is missing or unknown.</summary>
    public static Asset? Read(string id, Field field, ReadContext context)
    {
        // Messages call an asset by its id alone, without the path to it.
        var namedById = field with { Name = id };
        return namedById.AsSection(section => ReadKeys(id, section, context));
    }

    private static Asset? ReadKeys(string id, Section section, ReadContext context)
    {
        if (section.Required("type").AsChoice(ReadersByType) is not { } readOwnKeys)
        {
            section.SkipOtherKeys();
            return null;
        }

        var asset = readOwnKeys(id, section, context);
        asset = ConnectionReader.Read(asset, section);
        asset = CabinetReader.Join(asset, section);
        asset = PhaseReader.Read(asset, section, context);
        asset = asset with { FixedCostPerH = section.Number("fixed_cost_per_h", Bounds.NotNegative, fallback: 0) };

        var acceptsProgram = asset is (Battery and not Vehicle) or Load or Renewable;
        if (acceptsProgram && section.Optional("plant_program") is { } program)
        {
            section.Forbid("plant_program", FmuReader.Key);
            return asset with { PlantProgram = context.ReadProgram(program) };
        }

        var acceptsFmu = acceptsProgram || asset is ThermalStore;
        if (acceptsFmu && section.Optional(FmuReader.Key) is { } fmu)
            return asset with { Fmu = FmuReader.Read(fmu, asset, context) };
        return asset;
    }

    private static void CheckCount(Field assetsField)
    {
        if (assetsField.Node is MapNode { Entries: [] })
        {
            assetsField.Error(
                "is empty.",
                "Add an asset, such as 'grid: {type: grid, import_limit_kw: 100, buy_price: 0.25}'."
            );
        }

        if (assetsField.Node is MapNode { Entries.Count: > InputLimits.MaxAssets })
        {
            throw new InputException(
                assetsField.Place,
                $"The twin has more than {InputLimits.MaxAssets:N0} assets.",
                "Combine similar assets into one. List cars as a car park's sessions, not as assets."
            );
        }
    }

    private static void CheckId(string id, Field field)
    {
        var hasForbiddenCharacter = id.Any(character => character == '/' || char.IsControl(character));
        if (id.Length == 0 || id != id.Trim() || hasForbiddenCharacter)
        {
            field.Problems.Error(
                field.Place,
                $"{Spelling.Quote(id)} cannot be an asset's id.",
                "Use a name without '/', which is reserved for cars' ids, and without leading or trailing spaces."
            );
        }
    }
}
