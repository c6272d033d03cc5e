using GridTwin.Simulation;
using NodaTime.Text;

namespace GridTwin.Reporting;

/// <summary>
/// The latest events of a run. Routine ones and problems are kept apart, so that a busy car park cannot push a trip out
/// of the feed.
/// </summary>
internal sealed class EventFeed(TimeGrid run, VersionedItems items)
{
    /// <summary>For the routine events, and again for the problems.</summary>
    public const int Length = 100;

    private const string Group = "events";

    private static readonly Dictionary<string, string> EventTones = new()
    {
        ["tripped"] = Tone.Failure,
        ["turned_away"] = Tone.Failure,
        ["fault"] = Tone.Warning,
        ["fallback"] = Tone.Warning,
        ["plan_at_time_limit"] = Tone.Warning,
    };

    private readonly Dictionary<string, Entry> _entries = [];
    private Instant _shownUntil = Instant.MinValue;
    private int _eventsRead;
    private int _violationsRead;

    public void Show(RunView view)
    {
        // A fault that is added to a paused run begins at the very time that was last shown.
        var faults = FaultEvents.Of(view.Site).Where(entry => entry.Time >= _shownUntil && entry.Time <= view.Now);
        var events = faults.Concat(view.Events.Skip(_eventsRead));
        var violations = view.Violations.Closed.Skip(_violationsRead).Concat(view.Violations.Open);
        Add(events.Select(EntryOf).Concat(violations.Select(EntryOf)));

        _shownUntil = view.Now;
        _eventsRead = view.Events.Count;
        _violationsRead = view.Violations.Closed.Count;
    }

    public void End(RunRecord record)
    {
        var events = record.Events.Where(entry => entry.Time >= _shownUntil);
        var violations = record.Violations.Where(violation => violation.End >= _shownUntil);
        Add(events.Select(EntryOf).Concat(violations.Select(EntryOf)));
    }

    private static string InWords(string kind) => kind.Replace('_', ' ');

    /// <summary>A set-point that is not followed, or a target that is missed, harms nobody by itself.</summary>
    private static Entry EntryOf(Violation violation)
    {
        var isHarmless = ViolationKind.Of(violation.Kind).Nature is ViolationNature.Miss or ViolationNature.Refusal;
        var length = violation.End > violation.Start ? $" for {Text.RoundedSpan(violation.End - violation.Start)}" : "";
        var text = $"{InWords(violation.Kind)} by {violation.Size}{length}. {violation.Cause}";
        var tone = isHarmless ? Tone.Warning : Tone.Failure;
        return new Entry(violation.Start, violation.Asset, violation.Kind, text, tone);
    }

    private Entry EntryOf(RunEvent entry)
    {
        var text = entry.Detail.Length == 0 ? InWords(entry.Kind) : $"{InWords(entry.Kind)}: {OnSiteClock(entry)}";
        var tone = EventTones.GetValueOrDefault(entry.Kind, Tone.Fine);
        return new Entry(entry.Time, entry.Asset, entry.Kind, text, tone) { Detail = entry.Detail };
    }

    /// <summary>The log gives the end of a plan or a trip in UTC.</summary>
    private string OnSiteClock(RunEvent entry)
    {
        const string Until = "until ";
        var isEnd = entry.Detail.StartsWith(Until, StringComparison.Ordinal);
        return isEnd && InstantPattern.General.Parse(entry.Detail[Until.Length..]) is { Success: true } end
            ? Until + LiveClock.Short(end.Value, entry.Time, run.Zone)
            : entry.Detail;
    }

    private void Add(IEnumerable<Entry> entries)
    {
        // A controller may plan at every step, and the charts show that.
        foreach (var entry in entries.Where(entry => entry.Kind != "plan"))
            _entries[entry.Key] = entry;

        foreach (var alike in _entries.Values.GroupBy(entry => entry.Tone == Tone.Fine).ToList())
        {
            var newestFirst = alike
                .OrderByDescending(entry => entry.Time)
                .ThenBy(entry => entry.Asset, StringComparer.Ordinal)
                .ToList();
            foreach (var old in newestFirst.Skip(Length))
            {
                _entries.Remove(old.Key);
                items.Forget(Group, old.Key);
            }

            foreach (var entry in newestFirst.Take(Length))
                items.Put(Group, entry.Key, ItemOf(entry));
        }
    }

    private object ItemOf(Entry entry) =>
        new
        {
            Time = entry.Time.ToUnixTimeMilliseconds(),
            Clock = LiveClock.Format(entry.Time, run.Zone, "d MMM HH:mm:ss"),
            entry.Asset,
            entry.Text,
            entry.Tone,
        };

    /// <summary>A violation keeps its key while it goes on, so its entry is replaced.</summary>
    private sealed record Entry(Instant Time, string Asset, string Kind, string Text, string Tone)
    {
        /// <summary>It tells apart the events of one kind that an asset has at one instant.</summary>
        public string Detail { get; init; } = "";

        public string Key => $"{Time.ToUnixTimeTicks()} {Asset} {Kind} {Detail}";
    }
}
