using System.Text;
using System.Text.Json;

namespace GridTwin.Files;

/// <summary>
/// The shape of a JSON file at one path, with all items of a list taken together. The whole file is a tree of these.
/// </summary>
internal sealed class JsonOutline
{
    private const int SampleTexts = 3;

    private readonly OrderedDictionary<string, JsonOutline> _members = [];
    private readonly List<string> _texts = [];

    private JsonOutline(string name, JsonOutline? parent)
    {
        Name = name;
        Parent = parent;
    }

    /// <summary>The key. It is empty for the root, and for the items of a list.</summary>
    public string Name { get; }

    public JsonOutline? Parent { get; }

    /// <summary>Null unless a list stands here and has items.</summary>
    public JsonOutline? Items { get; private set; }

    /// <summary>How many values stand here. Within the items of a long list, only the first are counted.</summary>
    public int Count { get; private set; }

    public IEnumerable<JsonOutline> Members => _members.Values;

    public bool IsItem => Parent?.Items == this;

    /// <summary>The keys from the root to here, joined by points.</summary>
    public string Path => string.Join('.', FromRoot().Select(each => each.Name).Where(name => name.Length > 0));

    /// <summary>The first text or number that stands here.</summary>
    public string? FirstText => _texts.FirstOrDefault();

    public bool HoldsTimes =>
        _texts.Exists(WrittenTimestamp.IsTimestamp) || (MayBeSerialTime && _texts.Exists(SerialTime.IsTime));

    public bool HoldsNumbers => _texts.Exists(NumberColumn.LooksNumeric);

    private bool MayBeSerialTime => IsItem || SerialTime.IsUsualName(Name);

    public static JsonOutline Survey(JsonText json)
    {
        var root = new JsonOutline(name: "", parent: null);
        var reader = json.NewReader(allowsSeveralValues: true);
        while (reader.Read())
            root.Visit(ref reader, isSampled: root.Count < Table.SampleRows);
        return root;
    }

    /// <summary>The text of a string, a number or a boolean. Null for any other token.</summary>
    public static string? TextOf(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.String => reader.GetString()?.Trim(),
            JsonTokenType.Number => Encoding.UTF8.GetString(reader.ValueSpan),
            JsonTokenType.True => bool.TrueString,
            JsonTokenType.False => bool.FalseString,
            _ => null,
        };

    public JsonOutline Member(string name)
    {
        if (!_members.TryGetValue(name, out var member))
        {
            member = new JsonOutline(name, this);
            _members[name] = member;
        }

        return member;
    }

    public List<JsonOutline> FromRoot() => [.. Parent?.FromRoot() ?? [], this];

    /// <summary>This and everything within it, in the order of the file.</summary>
    public IEnumerable<JsonOutline> Within() =>
        Members.Append(Items).OfType<JsonOutline>().SelectMany(child => child.Within()).Prepend(this);

    /// <summary>As <see cref="Within"/>, but not within lists.</summary>
    public IEnumerable<JsonOutline> OwnValues() => Members.SelectMany(member => member.OwnValues()).Prepend(this);

    private void Visit(ref Utf8JsonReader reader, bool isSampled)
    {
        Count++;
        if (!isSampled)
            reader.Skip();
        else if (reader.TokenType == JsonTokenType.StartObject)
            VisitMembers(ref reader);
        else if (reader.TokenType == JsonTokenType.StartArray)
            VisitItems(ref reader);
        else if (_texts.Count < SampleTexts && TextOf(ref reader) is { Length: > 0 } text)
            _texts.Add(text);
    }

    private void VisitMembers(ref Utf8JsonReader reader)
    {
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var name = reader.GetString() ?? "";
            reader.Read();
            if (_members.Count < InputLimits.MaxColumns)
                Member(name).Visit(ref reader, isSampled: true);
            else
                reader.Skip();
        }
    }

    private void VisitItems(ref Utf8JsonReader reader)
    {
        for (var index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
        {
            Items ??= new JsonOutline(name: "", this);
            Items.Visit(ref reader, isSampled: index < Table.SampleRows);
        }
    }
}
