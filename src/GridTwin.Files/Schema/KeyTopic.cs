using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>What a key means.</summary>
/// <param name="Text">The description, in Markdown.</param>
/// <param name="Default">The default in words. Null if it has none, or its reader gives a plain number.</param>
internal sealed record KeyDescription(string Text, string? Default);

/// <summary>
/// The documentation of one kind of map in a twin, from the files in <c>Keys</c>. Blank lines separate the topics of a
/// file, and each looks like this:
/// <code>
/// # name: included topic, another included topic
/// What the map is for.
/// key [default]: What the key means. A line that is indented by two spaces
///   continues the line before it.
/// </code>
/// </summary>
internal sealed partial record KeyTopic(
    string Name,
    string[] Includes,
    string About,
    Dictionary<string, KeyDescription> OwnKeys
)
{
    private const string LineContinuation = "\n  ";

    public static IReadOnlyList<KeyTopic> All { get; } = ReadAll();

    /// <summary>This topic, followed by all that it includes directly or indirectly.</summary>
    public IEnumerable<KeyTopic> Parts => Includes.Select(Named).SelectMany(topic => topic.Parts).Prepend(this);

    /// <summary>Finds the topic with exactly these keys. An asset's topic is also named after its type.</summary>
    public static KeyTopic? Find(string? type, IEnumerable<string> keys) =>
        All.Where(topic => type is null || topic.Name == type).FirstOrDefault(topic => topic.HasExactly(keys));

    /// <summary>The part that describes a key. A topic's own description overrides an included one.</summary>
    public KeyTopic PartWith(string key) => Parts.First(part => part.OwnKeys.ContainsKey(key));

    private static KeyTopic Named(string name) => All.Single(topic => topic.Name == name);

    private static List<KeyTopic> ReadAll()
    {
        var resources = typeof(KeyTopic).Assembly.GetManifestResourceNames();
        return [.. resources.Where(name => name.EndsWith(".keys", StringComparison.Ordinal)).SelectMany(ReadResource)];
    }

    private static IEnumerable<KeyTopic> ReadResource(string name)
    {
        var text = EmbeddedText.Read(name) ?? "";
        return text.Split("\n\n").Select(Parse);
    }

    private static KeyTopic Parse(string block)
    {
        var lines = block.Trim().Replace(LineContinuation, " ", StringComparison.Ordinal).Split('\n');
        var names = lines[0].Split([' ', '#', ':', ','], StringSplitOptions.RemoveEmptyEntries);
        var keys = lines[2..].Select(ParseKey).ToDictionary();
        return new KeyTopic(Name: names[0], Includes: names[1..], About: lines[1], keys);
    }

    private static (string Key, KeyDescription Description) ParseKey(string line)
    {
        var groups = KeyLine().Match(line).Groups;
        var defaultText = groups["default"].Success ? groups["default"].Value : null;
        return (groups["key"].Value, new KeyDescription(groups["text"].Value, defaultText));
    }

    [GeneratedRegex(@"^(?<key>\w+)(?: \[(?<default>.+?)\])?: (?<text>.+)$")]
    private static partial Regex KeyLine();

    private bool HasExactly(IEnumerable<string> keys) =>
        Parts.SelectMany(part => part.OwnKeys.Keys).ToHashSet().SetEquals(keys);
}
