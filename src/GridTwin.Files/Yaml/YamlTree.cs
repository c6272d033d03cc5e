using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GridTwin.Files;

/// <summary>Turns YAML text into <see cref="Node"/>s.</summary>
internal sealed class YamlTree
{
    private readonly Dictionary<AnchorName, (Node Node, long Size)> _anchors = [];
    private readonly Parser _parser;
    private readonly Func<int, SourceLocation> _placeOfLine;
    private readonly ProblemList _problems;

    // Counts what aliases stand for as well, since that is what readers walk.
    private long _nodes;

    private YamlTree(string text, Func<int, SourceLocation> placeOfLine, ProblemList problems) =>
        (_parser, _placeOfLine, _problems) = (new Parser(new StringReader(text)), placeOfLine, problems);

    private SourceLocation Here => _placeOfLine((int)(_parser.Current?.Start.Line ?? 1));

    public static Node Parse(string text, Func<int, SourceLocation> placeOfLine, ProblemList problems)
    {
        // Text pasted from a web page or a word processor brings no-break spaces with it.
        var tree = new YamlTree(text.Replace('\u00A0', ' '), placeOfLine, problems);
        try
        {
            return tree.ReadDocument();
        }
        catch (YamlException exception)
        {
            var line = (int)exception.Start.Line;
            var tabbed = text.Split('\n')
                .Index()
                .FirstOrDefault(row => row.Index + 1 >= line && row.Item.TrimStart(' ').StartsWith('\t'));
            throw tabbed.Item is not null && exception.Message.Contains("tab", StringComparison.Ordinal)
                ? new InputException(
                    placeOfLine(tabbed.Index + 1),
                    "The line is indented with a tab, which YAML does not allow.",
                    "Indent with spaces."
                )
                : NotYaml(placeOfLine(line), exception.Message);
        }
        catch (InvalidOperationException)
        {
            // YamlDotNet's scanner throws this for some unclosed brackets.
            throw NotYaml(tree.Here, "A bracket is not closed.");
        }
    }

    private static InputException NotYaml(SourceLocation place, string cause) =>
        new(
            place,
            $"This is not valid YAML. {cause}",
            "Check the indentation, brackets and quotes here and on the line above, and the space after each colon."
        );

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
            return new ScalarNode(_placeOfLine(1), "", isQuoted: false);

        var root = Read(0);
        _parser.Consume<DocumentEnd>();
        if (_parser.TryConsume<DocumentStart>(out _) && Read(0) is not ScalarNode { IsNull: true } and var second)
        {
            throw new InputException(
                second.Place,
                "A second YAML document starts here.",
                "Keep one twin to a file: remove the '---' line."
            );
        }

        return root;
    }

    private Node Read(int depth)
    {
        var place = Here;
        if (depth > InputLimits.Nesting)
        {
            throw new InputException(
                place,
                $"The file is nested more than {InputLimits.Nesting} levels deep.",
                "Check the brackets and indentation."
            );
        }

        if (++_nodes > InputLimits.Values)
        {
            throw new InputException(
                place,
                "The file holds more than five million values, counting what its aliases stand for.",
                "Move long profiles and sessions to CSV files."
            );
        }

        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!_anchors.TryGetValue(alias.Value, out var anchored))
            {
                throw new InputException(
                    place,
                    $"The alias *{alias.Value} has no anchor above it.",
                    $"Put &{alias.Value} before the value that it stands for."
                );
            }

            _nodes += anchored.Size;
            return anchored.Node;
        }

        var nodesBefore = _nodes;
        var start = _parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = (node, _nodes - nodesBefore);
        return node;
    }

    private ListNode ReadList(SourceLocation place, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(Read(depth + 1));
        return new(place, items);
    }

    private MapNode ReadMap(SourceLocation place, int depth)
    {
        var entries = new OrderedDictionary<string, Entry>();
        var merged = new List<Entry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var keyPlace = Here;
            if (Read(depth + 1) is not ScalarNode key)
                throw NotYaml(keyPlace, "A key must be a plain word.");
            var value = Read(depth + 1);
            if (key.Text == "<<" && value is MapNode or ListNode)
            {
                merged.AddRange(
                    (value is ListNode list ? list.Items : [value]).OfType<MapNode>().SelectMany(map => map.Entries)
                );
            }
            else if (!entries.TryAdd(key.Text, new(key.Text, keyPlace, value)))
            {
                _problems.Error(
                    keyPlace,
                    $"{Spelling.Quote(key.Text)} is given twice; it is also on line {entries[key.Text].Place.Line}.",
                    "Remove or rename one of the two."
                );
            }
        }

        foreach (var entry in merged)
            entries.TryAdd(entry.Key, entry);
        return new(place, [.. entries.Values]);
    }
}
