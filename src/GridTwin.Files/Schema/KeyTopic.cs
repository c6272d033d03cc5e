using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>What a key means. The default is given only where the reader does not have it as a plain number.</summary>
internal sealed record KeyDescription(string Text, string? Default);

/// <summary>
/// The words for one kind of map in a twin, from the files in <c>Keys</c>. Each topic there is a line <c># name: included topics</c>,
/// a line about it, and then lines <c>key [default]: meaning</c>.
/// </summary>
internal sealed partial record KeyTopic(
    string Name,
    string[] Includes,
    string About,
    Dictionary<string, KeyDescription> OwnKeys
)
{
    public static IReadOnlyList<KeyTopic> All { get; } =
    [
        .. typeof(KeyTopic)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".keys", StringComparison.Ordinal))
            .SelectMany(Read),
    ];

    /// <summary>Itself, and then all that it includes.</summary>
    public IEnumerable<KeyTopic> Parts =>
        Includes.SelectMany(name => All.Single(topic => topic.Name == name).Parts).Prepend(this);

    /// <summary>An asset's topic is that of its type, and any other map's is the one with just its keys.</summary>
    public static KeyTopic? Of(string? type, IEnumerable<string> keys) =>
        All.FirstOrDefault(topic =>
            (type is null || topic.Name == type)
            && topic.Parts.SelectMany(part => part.OwnKeys.Keys).ToHashSet().SetEquals(keys)
        );

    public KeyTopic PartWith(string key) => Parts.First(part => part.OwnKeys.ContainsKey(key));

    private static List<KeyTopic> Read(string resource)
    {
        using var reader = new StreamReader(
            typeof(KeyTopic).Assembly.GetManifestResourceStream(resource) ?? Stream.Null
        );
        return
        [
            .. reader
                .ReadToEnd()
                .ReplaceLineEndings("\n")
                .Split("\n\n")
                .Select(block => block.Trim().Split('\n'))
                .Select(lines =>
                {
                    var names = lines[0].Split([' ', '#', ':', ','], StringSplitOptions.RemoveEmptyEntries);
                    var keys = lines
                        .Skip(2)
                        .Select(line => KeyLine().Match(line).Groups)
                        .ToDictionary(
                            line => line[1].Value,
                            line => new KeyDescription(line[3].Value, line[2].Success ? line[2].Value : null)
                        );
                    return new KeyTopic(names[0], names[1..], lines[1], keys);
                }),
        ];
    }

    [GeneratedRegex(@"^(\w+)(?: \[(.+?)\])?: (.+)$")]
    private static partial Regex KeyLine();
}
