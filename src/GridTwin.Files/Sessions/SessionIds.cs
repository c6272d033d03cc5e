namespace GridTwin.Files;

/// <summary>Gives each session of a log an id of its own.</summary>
internal sealed class SessionIds(bool areGuessed)
{
    private readonly HashSet<string> _ids = [];
    private readonly HashSet<string> _lineIds = [];

    public Session Name(Session session, int line)
    {
        var byLine = $"line{line}";
        var id = Unique(session.Id.Length > 0 ? session.Id : byLine, line, _ids);
        return session with { Id = id, LineId = areGuessed ? Unique(byLine, line, _lineIds) : null };
    }

    private static string Unique(string id, int line, HashSet<string> taken)
    {
        if (taken.Add(id))
            return id;

        // Logs often name the car or the card, which comes back day after day.
        var withLine = $"{id}-line{line}";
        if (taken.Add(withLine))
            return withLine;

        // All objects of a JSON file may be on one line.
        var numbered = $"{withLine}-{taken.Count}";
        return taken.Add(numbered) ? numbered : $"{numbered}-{taken.Count}";
    }
}
