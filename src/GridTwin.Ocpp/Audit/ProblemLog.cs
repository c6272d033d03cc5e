using GridTwin.Control;

namespace GridTwin.Ocpp;

/// <summary>The kinds of thing that a backend can get wrong, as the outputs name them.</summary>
internal static class ProblemKind
{
    public const string InvalidMessage = "invalid_message";
    public const string UnansweredCall = "unanswered_call";
    public const string ErrorAnswer = "error_answer";
    public const string LostConnection = "lost_connection";
    public const string RefusedBoot = "refused_boot";
    public const string RefusedDriver = "refused_driver";
    public const string RejectedProfile = "rejected_profile";
    public const string DoubtfulProfile = "doubtful_profile";
    public const string Clock = "clock";
    public const string OverAllocation = "over_allocation";
}

/// <summary>Collects what a backend gets wrong. Occurrences of one kind and topic count as one problem.</summary>
internal sealed class ProblemLog(ChargerClock clock, Backend backend)
{
    // Beyond this, a backend that makes ever new mistakes adds only to a count.
    private const int MaxTopicsPerKind = 40;

    private readonly OrderedDictionary<(string Kind, string Topic), Entry> _entries = [];

    /// <summary>What the backend last got wrong, which may explain why it fails.</summary>
    public string? Latest { get; private set; }

    /// <summary>The topic tells problems of one kind apart. By default it is the text.</summary>
    public void Note(string kind, string place, string text, string? topic = null, Instant? since = null)
    {
        Latest = backend.Secrets.Hide(text);
        var key = (kind, topic ?? text);
        var isNew = !_entries.ContainsKey(key);
        var hasRoom = !isNew || _entries.Keys.Count(known => known.Kind == kind) < MaxTopicsPerKind;
        if (!hasRoom)
            key = (kind, "");

        if (!_entries.TryGetValue(key, out var entry))
        {
            _entries[key] = entry = new Entry(since ?? clock.SiteNow)
            {
                Text = hasRoom ? Latest : "More of this kind.",
            };
            backend.Warn(key, $"{place}: {entry.Text}");
        }

        entry.Count++;
        entry.Last = clock.SiteNow;
        entry.Places.TryAdd(place, true);
    }

    /// <summary>Notes that a problem still lasts, and how it is best described now.</summary>
    public void Prolong(string kind, string topic, string text)
    {
        if (!_entries.TryGetValue((kind, topic), out var entry))
            return;

        entry.Last = clock.SiteNow;
        entry.Text = text;
    }

    public List<BackendProblem> ToList() => [.. _entries.Select(each => each.Value.ToProblem(each.Key.Kind))];

    private sealed class Entry(Instant first)
    {
        public required string Text { get; set; }

        public int Count { get; set; }

        public Instant Last { get; set; }

        public OrderedDictionary<string, bool> Places { get; } = [];

        public BackendProblem ToProblem(string kind) => new(kind, Text, [.. Places.Keys], Count, first, Last);
    }
}
