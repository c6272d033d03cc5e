using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>The violations as marks on the main chart of a run's report.</summary>
internal static class ViolationMarks
{
    // Marks that begin and end in the same such part of the run would be drawn on top of each other.
    private const int Parts = 3000;

    public static JsonArray Of(RunFindings findings)
    {
        var time = findings.Provenance.Site.Time;
        int PartOf(Instant instant) => (int)(Parts * ((instant - time.Start) / (time.End - time.Start)));

        var severities = new Severities(findings.Record.Site, findings.ShortDrivers());
        var marks = findings
            .Record.Violations.Select(violation => (Violation: violation, Severity: severities.Of(violation)))
            .DistinctBy(mark => (mark.Severity, PartOf(mark.Violation.Start), PartOf(mark.Violation.End)))
            .OrderByDescending(mark => mark.Severity);
        return Json.Array(marks, mark => ToJson(mark.Violation, mark.Severity));
    }

    private static JsonObject ToJson(Violation violation, Severity severity) =>
        new()
        {
            ["from"] = violation.Start.ToUnixTimeSeconds(),
            ["to"] = violation.End.ToUnixTimeSeconds(),
            ["severity"] = Finding.LabelOf(severity).ToLowerInvariant(),
            ["shaded"] = ViolationKind.Of(violation.Kind).Nature <= ViolationNature.Excess,
        };
}
