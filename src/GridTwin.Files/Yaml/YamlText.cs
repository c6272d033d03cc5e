using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GridTwin.Files;

/// <summary>Turns <see cref="Node"/>s back into YAML text.</summary>
internal sealed class YamlText
{
    private const int LineWidth = 160;
    private const int MaxEntriesOnOneLine = 7;

    private readonly Emitter _emitter;
    private readonly Node _root;
    private readonly IReadOnlyDictionary<Node, Node> _replacements;
    private readonly bool _onOneLine;

    private YamlText(TextWriter writer, Node root, IReadOnlyDictionary<Node, Node> replacements, bool onOneLine)
    {
        var width = onOneLine ? int.MaxValue : LineWidth;
        _emitter = new Emitter(writer, EmitterSettings.Default.WithBestWidth(width).WithNewLine("\n"));
        _root = root;
        _replacements = replacements;
        _onOneLine = onOneLine;
    }

    public static string OnOneLine(Node root) => Write(root, new Dictionary<Node, Node>(), onOneLine: true).TrimEnd();

    /// <summary>Writes a document. A node that has a replacement is written as that replacement.</summary>
    public static string Write(Node root, IReadOnlyDictionary<Node, Node> replacements, bool onOneLine = false)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        new YamlText(writer, root, replacements, onOneLine).EmitDocument();
        return writer.ToString();
    }

    private void EmitDocument()
    {
        _emitter.Emit(new StreamStart());
        _emitter.Emit(new DocumentStart());
        Emit(_root);
        _emitter.Emit(new DocumentEnd(isImplicit: true));
        _emitter.Emit(new StreamEnd());
    }

    private void Emit(Node node)
    {
        switch (Replaced(node))
        {
            case ScalarNode scalar:
                EmitScalar(scalar);
                break;
            case ListNode list:
                EmitList(list);
                break;
            case MapNode map:
                EmitMap(map, isRoot: node == _root);
                break;
        }
    }

    private void EmitScalar(ScalarNode scalar)
    {
        var style = scalar.IsQuoted ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
        _emitter.Emit(
            new Scalar(
                AnchorName.Empty,
                TagName.Empty,
                scalar.Text,
                style,
                isPlainImplicit: true,
                isQuotedImplicit: true
            )
        );
    }

    private void EmitList(ListNode list)
    {
        var style = list.Items.All(item => item is ScalarNode) ? SequenceStyle.Flow : SequenceStyle.Block;
        _emitter.Emit(new SequenceStart(AnchorName.Empty, TagName.Empty, isImplicit: true, style));
        foreach (var item in list.Items)
            Emit(item);
        _emitter.Emit(new SequenceEnd());
    }

    private void EmitMap(MapNode map, bool isRoot)
    {
        var fitsOnOneLine = !isRoot && IsShortAndFlat(map);
        var style = _onOneLine || fitsOnOneLine ? MappingStyle.Flow : MappingStyle.Block;
        _emitter.Emit(new MappingStart(AnchorName.Empty, TagName.Empty, isImplicit: true, style));
        foreach (var entry in map.Entries)
        {
            _emitter.Emit(new Scalar(entry.Key));
            Emit(entry.Value);
        }

        _emitter.Emit(new MappingEnd());
    }

    private bool IsShortAndFlat(MapNode map) =>
        map.Entries.Count <= MaxEntriesOnOneLine && map.Entries.All(entry => Replaced(entry.Value) is ScalarNode);

    private Node Replaced(Node node) => _replacements.GetValueOrDefault(node, node);
}
