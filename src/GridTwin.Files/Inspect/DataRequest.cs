namespace GridTwin.Files;

/// <summary>A data file that is named on the command line, with the keys that a twin would give beside it.</summary>
internal sealed class DataRequest
{
    public DataRequest(string path, IEnumerable<Entry> keys)
        : this(path, keys, AsOption) { }

    private DataRequest(string path, IEnumerable<Entry> keys, Func<string, string, string> howToState)
    {
        var place = new SourceLocation(path, 0);
        Keys = new(place, [new("file", place, new ScalarNode(place, path, isQuoted: false)), .. keys]);
        Context = new("", new()) { HowToState = howToState };
    }

    public MapNode Keys { get; }

    public ReadContext Context { get; }

    public Field File => Whole.Child(Keys.Entries[0]);

    private Field Whole => new(Keys, "the file", Keys.Place, Context.Problems);

    /// <summary>From one option that holds a path, or all the keys as a twin has them.</summary>
    public static DataRequest Parse(string text, string option, DateTimeZone? siteZone)
    {
        var place = new SourceLocation(option, 0);
        var keys =
            text.StartsWith('{') && YamlTree.Parse(text, _ => place, new()) is MapNode map
                ? map
                : new(place, [new("file", place, ScalarNode.Of(text))]);
        var path = (keys.Find("file")?.Value as ScalarNode)?.Text
            ?? throw new InputException(
                place,
                "No file is named.",
                "Write it like '{file: prices.csv, column: price}'."
            );
        var request = new DataRequest(path, keys.Entries.Where(entry => entry.Key != "file"), (key, value) =>
            $"the key as in {option} '{{file: …, {key}: {value}}}'"
        );
        request.Context.SiteZone = siteZone;
        return request;
    }

    /// <summary>Throws with every problem so far if <paramref name="prepare"/> finds one in the keys, or its result one in the file.</summary>
    public T Read<T>(Func<Section, Func<T>> prepare)
        where T : class
    {
        var open = Whole.AsSection(prepare);
        return
            (Context.Problems.HasErrors ? null : Context.Problems.Attempt(open)) is { } read
            && !Context.Problems.HasErrors
            ? read
            : throw new InputException(Context.Problems.ToList());
    }

    public void Warn(SourceLocation place, string cause, string key, string value, string purpose = "") =>
        Context.Problems.Warn(place, cause, $"Add {Context.HowToState(key, value)}{purpose}.");

    /// <summary>The keys as given, and those that were found out.</summary>
    public MapNode KeysWith(params IEnumerable<(string Key, Node? Value)> found) =>
        found
            .Where(key => Keys.Find(key.Key) is null)
            .Aggregate(Keys, (keys, key) => key.Value is null ? keys : keys.With(new(key.Key, default, key.Value)));

    private static string AsOption(string key, string value) =>
        $"--{key.Replace('_', '-')} {value.Trim('{', '}').Replace(": ", "=", StringComparison.Ordinal).Replace(", ", ",", StringComparison.Ordinal)} (in a twin, '{key}: {value}')";
}
