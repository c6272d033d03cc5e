using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>What a command that judges leads with: one plain sentence, and the findings behind it.</summary>
internal sealed class Assessment(string headline, IEnumerable<Finding> findings)
{
    public string Headline { get; } = headline;

    /// <summary>The most severe come first. Those of one severity stay in the order in which they were given.</summary>
    public IReadOnlyList<Finding> Findings { get; } = [.. findings.OrderByDescending(finding => finding.Severity)];

    public Severity Severity => Findings.Count > 0 ? Findings[0].Severity : Severity.Info;

    public void AddTo(JsonObject summary)
    {
        summary["headline"] = Headline;
        summary["findings"] = Json.Array(Findings, ToJson);
    }

    private static JsonObject ToJson(Finding finding)
    {
        var json = new JsonObject { ["severity"] = finding.Label.ToLowerInvariant(), ["text"] = finding.Text };
        if (finding.Advice is { } advice)
            json["advice"] = advice;
        if (finding.Period is { } period)
        {
            json["start"] = Text.Utc(period.Start);
            json["end"] = Text.Utc(period.End);
        }

        return json;
    }
}
