using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GridTwin.Files;

/// <summary>Turns YAML text into <see cref="Node"/>s, and resolves its aliases and merge keys.</summary>
internal sealed class YamlTree
{
    private const char NoBreakSpace = '\u00A0';
    private const string MergeKey = "<<";

    private readonly Dictionary<AnchorName, (Node Node, long NodeCount)> _anchors = [];
    private readonly Parser _parser;
    private readonly Func<int, SourceLocation> _placeOfLine;
    private readonly ProblemList _problems;

    // An alias counts as all the nodes that it stands for, since readers will walk them all.
    private long _nodeCount;

    private YamlTree(string text, Func<int, SourceLocation> placeOfLine, ProblemList problems)
    {
        _parser = new Parser(new StringReader(text));
        _placeOfLine = placeOfLine;
        _problems = problems;
    }

    private SourceLocation CurrentPlace => _placeOfLine((int)(_parser.Current?.Start.Line ?? 1));

    public static Node Parse(string text, Func<int, SourceLocation> placeOfLine, ProblemList problems)
    {
        // Text pasted from a web page or a word processor brings no-break spaces with it.
        var tree = new YamlTree(text.Replace(NoBreakSpace, ' '), placeOfLine, problems);
        try
        {
            return tree.ReadDocument();
        }
        catch (YamlException exception)
        {
            throw Explain(exception, text, placeOfLine);
        }
        catch (InvalidOperationException)
        {
            // YamlDotNet's scanner throws this for some unclosed brackets.
            throw NotYaml(tree.CurrentPlace, "A bracket is not closed.");
        }
    }

    private static InputException Explain(YamlException exception, string text, Func<int, SourceLocation> placeOfLine)
    {
        var line = (int)exception.Start.Line;
        var mentionsTab = exception.Message.Contains("tab", StringComparison.Ordinal);
        if (mentionsTab && FindTabIndentedLine(text, line) is { } tabbedLine)
        {
            return new InputException(
                placeOfLine(tabbedLine),
                "The line is indented with a tab, which YAML does not allow.",
                "Indent with spaces."
            );
        }

        return NotYaml(placeOfLine(line), exception.Message);
    }

    private static int? FindTabIndentedLine(string text, int firstLine)
    {
        foreach (var (index, content) in text.Split('\n').Index())
        {
            var line = index + 1;
            if (line >= firstLine && content.TrimStart(' ').StartsWith('\t'))
                return line;
        }

        return null;
    }

    private static InputException NotYaml(SourceLocation place, string cause) =>
        new(
            place,
            $"This is not valid YAML. {cause}",
            "Check the indentation, brackets and quotes here and on the line above, and the space after each colon."
        );

    /// <summary>The entries that a merge key brings in, from one map or from a list of maps.</summary>
    private static IEnumerable<Entry> EntriesToMerge(Node value)
    {
        var sources = value is ListNode list ? list.Items : [value];
        return sources.OfType<MapNode>().SelectMany(map => map.Entries);
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
            return new ScalarNode(_placeOfLine(1), "", isQuoted: false);

        var root = ReadNode(depth: 0);
        _parser.Consume<DocumentEnd>();
        RefuseSecondDocument();
        return root;
    }

    private void RefuseSecondDocument()
    {
        if (!_parser.TryConsume<DocumentStart>(out _))
            return;

        // A '---' at the very end starts an empty document, which does no harm.
        var second = ReadNode(depth: 0);
        if (second is not ScalarNode { IsNull: true })
        {
            throw new InputException(
                second.Place,
                "A second YAML document starts here.",
                "Keep one twin to a file: remove the '---' line."
            );
        }
    }

    private Node ReadNode(int depth)
    {
        var place = CurrentPlace;
        _nodeCount++;
        CheckLimits(place, depth);
        if (_parser.TryConsume<AnchorAlias>(out var alias))
            return Resolve(alias, place);

        var countBefore = _nodeCount;
        var start = _parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, isQuoted: scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = (node, _nodeCount - countBefore);
        return node;
    }

    private void CheckLimits(SourceLocation place, int depth)
    {
        if (depth > InputLimits.MaxNesting)
        {
            throw new InputException(
                place,
                $"The file is nested more than {InputLimits.MaxNesting} levels deep.",
                "Check the brackets and indentation."
            );
        }

        if (_nodeCount > InputLimits.MaxYamlValues)
        {
            throw new InputException(
                place,
                "The file holds more than five million values once its aliases are expanded.",
                "Move long profiles and sessions to CSV files."
            );
        }
    }

    private Node Resolve(AnchorAlias alias, SourceLocation place)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchored))
        {
            throw new InputException(
                place,
                $"The alias *{alias.Value} has no anchor above it.",
                $"Put &{alias.Value} before the value that it stands for."
            );
        }

        _nodeCount += anchored.NodeCount;
        return anchored.Node;
    }

    private ListNode ReadList(SourceLocation place, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new ListNode(place, items);
    }

    private MapNode ReadMap(SourceLocation place, int depth)
    {
        var entries = new OrderedDictionary<string, Entry>();
        var mergedEntries = new List<Entry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var entry = ReadEntry(depth + 1);
            if (entry is { Key: MergeKey, Value: MapNode or ListNode })
                mergedEntries.AddRange(EntriesToMerge(entry.Value));
            else if (!entries.TryAdd(entry.Key, entry))
                ReportDuplicate(entry, entries[entry.Key]);
        }

        // The map's own keys take precedence over merged ones.
        foreach (var entry in mergedEntries)
            entries.TryAdd(entry.Key, entry);
        return new MapNode(place, [.. entries.Values]);
    }

    private Entry ReadEntry(int depth)
    {
        var place = CurrentPlace;
        if (ReadNode(depth) is not ScalarNode key)
            throw NotYaml(place, "A key must be a plain word.");
        return new Entry(key.Text, place, ReadNode(depth));
    }

    private void ReportDuplicate(Entry duplicate, Entry first) =>
        _problems.Error(
            duplicate.Place,
            $"{Spelling.Quote(duplicate.Key)} is given twice; it is also on line {first.Place.Line}.",
            "Remove or rename one of the two."
        );
}
