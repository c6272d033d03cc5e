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
        ("battery", BatteryReader.Read),
        ("car_park", CarParkReader.Read),
        ("generator", GeneratorReader.Read),
        ("hydrogen", HydrogenReader.Read),
    ];

    private delegate Asset Reader(string id, Section section, ReadContext context);

    public static List<Asset> ReadAll(Field field, ReadContext context)
    {
        if (field.Node is MapNode { Entries: [] }) field.Error("is empty.", "Add an asset, such as 'grid: {type: grid, import_limit_kw: 100, buy_price: 0.25}'.");

        var assets = new List<Asset>();
        foreach (var (id, value) in field.AsNamed())
        {
            if (id.Length == 0 || id != id.Trim() || id.Any(letter => letter == '/' || char.IsControl(letter)))
                context.Problems.Error(value.Place, $"{Spelling.Quote(id)} cannot be an asset's id.", "Use a name without '/', which marks a car, and without spaces at its ends.");
            if (Read(id, value, context) is not { } asset) continue;
            if (asset is Grid && assets.Exists(other => other is Grid)) value.Error("is a second grid.", "A site has at most one grid connection.");
            assets.Add(asset);
        }

        return assets;
    }

    public static Asset? Read(string id, Field field, ReadContext context) => (field with { Name = id }).AsSection(section =>
    {
        var read = section.Required("type").AsChoice(Types);
        if (read is null) section.SkipOtherKeys();
        var asset = read?.Invoke(id, section, context);
        return asset is Battery or Load or Renewable && section.Optional("plant_program") is { } program ? asset with { PlantProgram = context.Program(program) } : asset;
    });
}
