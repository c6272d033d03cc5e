namespace GridTwin.Files;

/// <summary>The built-in twins to start from, which need no data files.</summary>
internal static class Templates
{
    public static IReadOnlyList<string> Names { get; } = ["car-park", "home", "bus-depot", "island"];

    /// <summary>The template's YAML, in the given time zone or else in UTC.</summary>
    public static string Read(string name, DateTimeZone? zone)
    {
        if (EmbeddedText.Read($"{name}.yaml") is not { } yaml)
        {
            throw new InputException(
                new SourceLocation("--template", 0),
                $"There is no template {Spelling.Quote(name)}.",
                Spelling.Suggest(name, [.. Names])
            );
        }

        return yaml.Replace("zone: UTC,", $"zone: {zone?.Id ?? "UTC"},", StringComparison.Ordinal);
    }
}
