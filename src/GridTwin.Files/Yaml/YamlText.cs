using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GridTwin.Files;

/// <summary>Turns <see cref="Node"/>s back into YAML text.</summary>
internal static class YamlText
{
    public static string OnOneLine(Node root) => Write(root, new Dictionary<Node, Node>(), onOneLine: true).TrimEnd();

    public static string Write(Node root, IReadOnlyDictionary<Node, Node> replacements, bool onOneLine = false)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(
            text,
            EmitterSettings.Default.WithBestWidth(onOneLine ? int.MaxValue : 160).WithNewLine("\n")
        );
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(root);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();

        void Emit(Node node)
        {
            switch (replacements.GetValueOrDefault(node, node))
            {
                case ScalarNode scalar:
                    emitter.Emit(
                        new Scalar(
                            default,
                            default,
                            scalar.Text,
                            scalar.IsQuoted ? ScalarStyle.DoubleQuoted : ScalarStyle.Any,
                            true,
                            true
                        )
                    );
                    break;
                case ListNode list:
                    emitter.Emit(
                        new SequenceStart(
                            default,
                            default,
                            true,
                            list.Items.All(item => item is ScalarNode) ? SequenceStyle.Flow : SequenceStyle.Block
                        )
                    );
                    foreach (var item in list.Items)
                        Emit(item);
                    emitter.Emit(new SequenceEnd());
                    break;
                case MapNode map:
                    emitter.Emit(
                        new MappingStart(
                            default,
                            default,
                            true,
                            onOneLine
                            || (
                                map.Entries.Count <= 7
                                && map.Entries.All(entry =>
                                    replacements.GetValueOrDefault(entry.Value, entry.Value) is ScalarNode
                                )
                                && node != root
                            )
                                ? MappingStyle.Flow
                                : MappingStyle.Block
                        )
                    );
                    foreach (var entry in map.Entries)
                    {
                        emitter.Emit(new Scalar(entry.Key));
                        Emit(entry.Value);
                    }

                    emitter.Emit(new MappingEnd());
                    break;
            }
        }
    }
}
