using System.Text.Json.Nodes;
using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>What passed between the charge points and a real OCPP backend, and what that backend got wrong.</summary>
internal sealed class BackendFindings(BackendRecord backend, DateTimeZone zone)
{
    public const string File = "ocpp.jsonl";
    public const string DoesNotRepeat =
        "A run under an OCPP backend depends on the wall clock, so it does not repeat byte for byte.";

    private const string ProblemsId = "backend-problems";
    private const int MaxPlacesNamed = 3;

    public IEnumerable<OutputFile> Files => backend.WriteLog is { } write ? [new OutputFile(File, write)] : [];

    public IEnumerable<DisplayTable> Tables => backend.Problems.Count > 0 ? [Exchange, Problems] : [Exchange];

    private DisplayTable Exchange =>
        new(
            "OCPP backend",
            ["", ""],
            [
                new(["Version", string.Join(", ", backend.Protocols)]),
                new(["Charge points", $"{backend.ChargePoints}"]),
                new(["Messages sent", $"{backend.MessagesSent}"]),
                new(["Messages received", $"{backend.MessagesReceived}"]),
                new(["Reaction time", Text.RoundedSpan(backend.ReactionTime)]),
                new(["Dates in the messages", backend.ClockOffset == Duration.Zero ? "the twin's" : "present"]),
                new(["Problems", $"{backend.Problems.Count}"]),
            ],
            $"{File} has every message. {DoesNotRepeat}"
        );

    private DisplayTable Problems =>
        new(
            "What the backend got wrong",
            ["First", "Last", "Kind", "Where", "What", "Times"],
            [.. backend.Problems.Select(RowOf)],
            TextColumns: 5
        )
        {
            Id = ProblemsId,
        };

    /// <summary>Null for a run without a backend.</summary>
    public static BackendFindings? Of(RunRecord record) =>
        record.Backend is { } backend ? new BackendFindings(backend, record.Site.Time.Zone) : null;

    /// <summary>
    /// One for each kind of problem. None is a failure by itself, since the site may have come to no harm.
    /// </summary>
    public IEnumerable<Finding> Findings() =>
        backend.Problems.GroupBy(problem => problem.Kind).Select(alike => FindingOf([.. alike]));

    public void AddTo(JsonObject summary)
    {
        summary["backend"] = new JsonObject
        {
            ["protocols"] = Json.Array(backend.Protocols, protocol => protocol),
            ["charge_points"] = backend.ChargePoints,
            ["messages_sent"] = backend.MessagesSent,
            ["messages_received"] = backend.MessagesReceived,
            ["reaction_s"] = backend.ReactionTime.TotalSeconds,
            ["clock_offset_s"] = backend.ClockOffset.TotalSeconds,
            ["repeats"] = false,
            ["problems"] = Json.Array(backend.Problems, ToJson),
        };
    }

    private static JsonObject ToJson(BackendProblem problem) =>
        new()
        {
            ["kind"] = problem.Kind,
            ["text"] = problem.Text,
            ["where"] = Json.Array(problem.Places, place => place),
            ["count"] = problem.Count,
            ["first"] = Text.Utc(problem.First),
            ["last"] = Text.Utc(problem.Last),
        };

    private static string Named(IReadOnlyList<string> places)
    {
        var others = places.Count - MaxPlacesNamed;
        return string.Join(", ", places.Take(MaxPlacesNamed)) + (others > 0 ? $" and {others} more" : "");
    }

    private Finding FindingOf(List<BackendProblem> alike)
    {
        var first = alike[0];
        var count = alike.Sum(problem => problem.Count);
        var places = Named([.. alike.SelectMany(problem => problem.Places).Distinct()]);
        var text =
            $"The backend makes {Text.Count(count, "mistake")} of the kind {first.Kind} at {places}, "
            + $"from {Text.LocalExact(first.First, zone)}. {first.Text}";
        return new Finding(Severity.Warning, text) { Target = ProblemsId, Period = new(first.First, first.Last) };
    }

    private DisplayTable.Row RowOf(BackendProblem problem)
    {
        var places = Named(problem.Places);
        var first = Text.LocalExact(problem.First, zone);
        var last = problem.Last > problem.First ? Text.LocalExact(problem.Last, zone) : "";
        string[] cells = [first, last, problem.Kind, places, problem.Text, $"{problem.Count}"];
        return new DisplayTable.Row(cells, Span: new Interval(problem.First, problem.Last));
    }
}
