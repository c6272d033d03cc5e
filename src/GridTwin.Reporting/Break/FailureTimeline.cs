namespace GridTwin.Reporting;

/// <summary>The story of one run: what went wrong and what came of it, each as a bar on the same clock.</summary>
internal sealed class FailureTimeline
{
    public const string Id = "timeline";

    private const int MaxFailures = 6;
    private const int MaxOthers = 3;
    private const double MinShareDrawn = 0.001;

    private static readonly Duration MinMargin = Duration.FromHours(1);

    private readonly Site _site;
    private readonly List<Entry> _entries;
    private readonly int _omitted;

    public FailureTimeline(BreakFindings findings)
    {
        _site = findings.Site;
        var all = findings.Postmortem?.Record.Violations ?? [];
        var failures = findings.Attempt.IsBroken ? findings.Postmortem?.Violations.ToList() ?? [] : [];
        var shownFailures = failures
            .OrderByDescending(each => each == findings.Postmortem?.Chief)
            .Take(MaxFailures)
            .ToList();
        var others = all.Except(failures).DistinctBy(each => each.Kind).Take(MaxOthers).ToList();
        _omitted = all.Count - shownFailures.Count - others.Count;

        var timed = _site
            .Faults.Select(fault => new Entry("Cause", PostmortemWords.Of(fault), new Interval(fault.Start, fault.End)))
            .Concat(shownFailures.Select(violation => EntryOf("Failure", violation)))
            .Concat(others.Select(violation => EntryOf("Also", violation)))
            .OrderBy(entry => entry.Period?.Start);
        _entries =
        [
            .. findings.Attempt.Scenario.Conditions().Select(words => new Entry("Cause", words, Period: null)),
            .. timed,
        ];
        Steps = StepsAround([.. _entries.Select(entry => entry.Period).OfType<Interval>()], _site.Time);
    }

    /// <summary>The steps of the run that hold the story.</summary>
    public (int First, int Count) Steps { get; }

    public TimeGrid Window => _site.Time.Slice(Steps.First, Steps.Count);

    public string Html()
    {
        var list =
            $"<ol class=\"timeline\"><li aria-hidden=\"true\">{Axis()}</li>{string.Concat(_entries.Select(Item))}</ol>";
        var content = _entries.Count > 0 ? Page.Div("card", list) : "<p>The run has no fault and no violation.</p>";
        var note = _omitted > 0 ? $"The run has {Text.Count(_omitted, "further violation")}." : "";
        return ComparisonPage.Part(Id, "<h2>What happened</h2>", content, Page.Note(note));
    }

    private static Entry EntryOf(string role, Violation violation) =>
        new(role, PostmortemWords.Of(violation), new Interval(violation.Start, violation.End), violation.Cause);

    private static (int First, int Count) StepsAround(List<Interval> periods, TimeGrid run)
    {
        if (periods.Count == 0)
            return (0, run.Count);

        var from = periods.Min(period => period.Start);
        var to = periods.Max(period => period.End);
        var margin = Duration.Max(MinMargin, (to - from) / 4);
        var first = Math.Clamp(run.IndexOf(from - margin), 0, run.Count - 1);
        var last = Math.Clamp(run.IndexOf(to + margin), first, run.Count - 1);
        return (first, last - first + 1);
    }

    private static string Percent(double share) => $"{Text.Number(100 * share)}%";

    private double ShareAt(double hours) => Math.Clamp(hours / Window.Start.HoursUntil(Window.End), 0, 1);

    private string Axis()
    {
        string Label((double Hours, string Label) tick)
        {
            var share = ShareAt(tick.Hours);
            var anchor = share switch
            {
                < 0.03 => "start",
                > 0.97 => "end",
                _ => "middle",
            };
            return $"<text x=\"{Percent(share)}\" y=\"12\" text-anchor=\"{anchor}\">{tick.Label}</text>";
        }

        return $"<svg height=\"14\">{string.Concat(ClockText.Ticks(Window).Select(Label))}</svg>";
    }

    private string Item(Entry entry)
    {
        var period = entry.Period ?? new Interval(Window.Start, Window.End);
        var from = ShareAt(Window.Start.HoursUntil(period.Start));
        var to = ShareAt(Window.Start.HoursUntil(period.End));

        // A rectangle without width is not drawn, and an instant must still show.
        var width = Percent(Math.Max(MinShareDrawn, to - from));
        var bar = $"<rect class=\"bar\" x=\"{Percent(from)}\" width=\"{width}\" y=\"4\" height=\"8\"/>";
        var gridLines = ClockText
            .Ticks(Window)
            .Select(tick => Percent(ShareAt(tick.Hours)))
            .Select(x => $"<line x1=\"{x}\" x2=\"{x}\" y2=\"16\"/>");
        var track =
            $"<svg height=\"16\" aria-hidden=\"true\"><rect class=\"track\" width=\"100%\" height=\"16\"/>"
            + $"{string.Concat(gridLines)}{bar}</svg>";

        var when = entry.Period is null ? "throughout the run" : ClockText.When(period.Start, period.End, Window.Zone);
        var text = Page.Escape($"{entry.Clause} {when}. {entry.Cause}".TrimEnd());
        return $"<li class=\"{entry.Role.ToLowerInvariant()}\">{track}<b>{entry.Role}:</b> {text}</li>\n";
    }

    /// <summary>Its period is null for what lasts throughout the run.</summary>
    private sealed record Entry(string Role, string Clause, Interval? Period, string Cause = "");
}
