using System.Text.Json.Nodes;
using static GridTwin.Reporting.StoredRun;

namespace GridTwin.Reporting;

/// <summary>
/// The fields of a run's <c>totals</c>. They are all one point, so that a dashboard can show a saving beside the energy
/// of the same run. A folder that an earlier release wrote lacks some of them.
/// </summary>
internal sealed class RunTotals(StoredRun run)
{
    private static readonly string[] Sections = ["planned", "realised", "baseline", "saving", "backend"];

    private readonly JsonNode _summary = run.Summary;

    public IEnumerable<NumberField> Numbers()
    {
        foreach (var field in Sections.SelectMany(key => NumberField.AllIn(_summary[key], prefix: $"{key}_")))
            yield return field;

        var violations = ItemsOf(_summary["violations"]).ToList();
        yield return new NumberField("violations", violations.Count);
        if (_summary["backend"] is { } backend)
            yield return new NumberField("backend_problems", ItemsOf(backend["problems"]).Count());
        if (_summary["realised"] is null)
            yield break;

        var departures = run.Rows(RunFolder.EventsFile).Count(row => row["event"] is "departure" or "turned_away");
        yield return new NumberField("departures", departures);
        yield return new NumberField(
            "left_short",
            violations.Count(item => TextOf(item["kind"]) == Violation.ShortfallKind)
        );
    }

    public IEnumerable<(string Name, string Text)> Texts()
    {
        yield return ("status", TextOf(_summary["status"]));
        yield return ("currency", TextOf(_summary["currency"]));
        if (_summary["headline"] is not { } headline)
            yield break;

        var findings = ItemsOf(_summary["findings"])
            .Select((finding, index) => $"{index + 1}. {finding["text"]} {finding["advice"]}".Trim());
        yield return ("headline", TextOf(headline));
        yield return ("findings", string.Join(' ', findings));
    }
}
