namespace GridTwin.Files;

/// <summary>A data file that is named on the command line, with the keys that a twin would give beside it.</summary>
internal sealed class DataRequest
{
    private const string FileKey = "file";

    public DataRequest(string path, IEnumerable<Entry> keys)
        : this(path, keys, AsOption) { }

    private DataRequest(string path, IEnumerable<Entry> keys, Func<string, string, string> howToState)
    {
        var place = new SourceLocation(path, Line: 0);
        var file = new Entry(FileKey, place, new ScalarNode(place, path, isQuoted: false));
        Keys = new MapNode(place, [file, .. keys]);
        Context = new ReadContext(twinPath: "", new ProblemList()) { HowToState = howToState };
    }

    /// <summary>The keys as a twin would have them. The first is always <c>file</c>.</summary>
    public MapNode Keys { get; }

    public ReadContext Context { get; }

    public Field File => Root.Child(Keys.Entries[0]);

    private Field Root => new(Keys, "the file", Keys.Place, Context.Problems);

    /// <summary>Parses the value of an option: a path, or a map of keys as a twin has them.</summary>
    public static DataRequest Parse(string text, string option, DateTimeZone? siteZone)
    {
        var place = new SourceLocation(option, Line: 0);
        var keys = ParseKeys(text, place);
        if (keys.Find(FileKey)?.Value is not ScalarNode path)
            throw new InputException(place, "No file is named.", "Write it like '{file: prices.csv, column: price}'.");

        string HowToState(string key, string value) => $"the key as in {option} '{{file: …, {key}: {value}}}'";

        var request = new DataRequest(path.Text, keys.Entries.Where(entry => entry.Key != FileKey), HowToState);
        request.Context.SiteZone = siteZone;
        return request;
    }

    /// <summary>The keys that choose a table. The others are left for the reader of the file's kind.</summary>
    public TableChoice TableChoice()
    {
        var choice = Files.TableChoice.Read(new Section(Root, Keys), Context);
        return Context.Problems.HasErrors ? throw new InputException(Context.Problems.ToList()) : choice;
    }

    public bool Has(string key) => Keys.Find(key) is not null;

    /// <summary>
    /// Reads the keys with <paramref name="prepare"/>, and then the file with its result. An error in either step
    /// throws an <see cref="InputException"/> with every problem so far.
    /// </summary>
    public T Read<T>(Func<Section, Func<T>> prepare)
        where T : class
    {
        var problems = Context.Problems;
        var readFile = Root.AsSection(prepare);
        var result = problems.HasErrors ? null : problems.Attempt(readFile);
        if (result is null || problems.HasErrors)
            throw new InputException(problems.ToList());
        return result;
    }

    /// <summary>Adds a warning whose fix is to give a key. <paramref name="fixEnding"/> ends that sentence.</summary>
    public void SuggestKey(SourceLocation place, string cause, string key, string value, string fixEnding = "") =>
        Context.Problems.Warn(place, cause, $"Add {Context.HowToState(key, value)}{fixEnding}.");

    /// <summary>The keys as given, followed by the detected ones that have a value and were not given.</summary>
    public MapNode KeysWith(params IEnumerable<(string Key, Node? Value)> detected)
    {
        var keys = Keys;
        foreach (var (key, value) in detected)
        {
            if (value is not null && !Has(key))
                keys = keys.With(new Entry(key, Place: default, value));
        }

        return keys;
    }

    private static MapNode ParseKeys(string text, SourceLocation place)
    {
        if (text.StartsWith('{') && YamlTree.Parse(text, _ => place, new ProblemList()) is MapNode map)
            return map;
        return new MapNode(place, [new Entry(FileKey, place, ScalarNode.Of(text))]);
    }

    /// <summary>
    /// Spells <c>where: {a: b}</c> as <c>--where a=b</c> and a list as a repeated option, and adds the twin's spelling.
    /// </summary>
    private static string AsOption(string key, string value)
    {
        var option = key.Replace('_', '-');
        var options = ArgumentsFor(value).Select(argument => $"--{option} {InQuotesIfSpaced(argument)}");
        return $"{string.Join(' ', options)} (in a twin, '{key}: {value}')";
    }

    private static IEnumerable<string> ArgumentsFor(string value)
    {
        var pairs = value.Trim('{', '}').Replace(": ", "=", StringComparison.Ordinal);
        if (pairs.Split('[', count: 2) is [var key, [.. var items, ']']])
            return items.Split(", ").Select(item => key + item);
        return [pairs.Replace(", ", ",", StringComparison.Ordinal)];
    }

    private static string InQuotesIfSpaced(string argument) =>
        argument.Contains(' ', StringComparison.Ordinal) ? $"\"{argument}\"" : argument;
}
