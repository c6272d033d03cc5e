namespace GridTwin.Files;

/// <summary>Twins to start from, which need no other file.</summary>
internal static class Templates
{
    public static IReadOnlyList<string> Names { get; } = ["car-park", "home", "bus-depot", "island"];

    public static string Read(string name, DateTimeZone? zone)
    {
        using var reader = new StreamReader(
            typeof(Templates).Assembly.GetManifestResourceStream($"{name}.yaml")
                ?? throw new InputException(
                    new("--template", 0),
                    $"There is no template {Spelling.Quote(name)}.",
                    Spelling.Suggest(name, [.. Names])
                )
        );
        return reader
            .ReadToEnd()
            .ReplaceLineEndings("\n")
            .Replace("zone: UTC,", $"zone: {zone?.Id ?? "UTC"},", StringComparison.Ordinal);
    }
}
