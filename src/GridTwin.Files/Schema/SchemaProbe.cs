namespace GridTwin.Files;

/// <summary>One position in a made-up twin, at which trial values are put to see what the readers expect.</summary>
/// <param name="embed">Puts a node at this position, and returns the whole twin.</param>
internal sealed class SchemaProbe(Func<Node, Node> embed)
{
    public static SchemaProbe Root { get; } = new(node => node);

    public static MapNode EmptyMap() => new(place: default, []);

    /// <summary>The position of an item in a list that stands here.</summary>
    public SchemaProbe AtItem() => new(node => embed(new ListNode(place: default, [node])));

    /// <summary>The position of a key's value in a map that stands here and has no other keys.</summary>
    public SchemaProbe AtKey(string key) => AtKey(key, EmptyMap());

    /// <summary>The position of a key's value in a map that stands here and has these other keys.</summary>
    public SchemaProbe AtKey(string key, MapNode siblings) =>
        new(node => embed(siblings.With(new Entry(key, Place: default, node))));

    /// <summary>Reads the twin with a trial value here. Null means that no reader asks for that shape.</summary>
    public T? Ask<T>(Node trial)
        where T : ValueShape
    {
        T? firstAsked = null;
        var problems = new ProblemList { Listener = Listen };
        if (embed(trial) is MapNode twin)
            problems.Attempt(() => TwinFile.Probe(twin, problems));
        return firstAsked;

        void Listen(Node? node, ValueShape shape)
        {
            if (node == trial)
                firstAsked ??= shape as T;
        }
    }
}
