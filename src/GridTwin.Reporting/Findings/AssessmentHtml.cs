namespace GridTwin.Reporting;

/// <summary>The headline and the findings, for the top of a page.</summary>
internal static class AssessmentHtml
{
    // Further findings are folded away, so that the first screen has room for a chart.
    private const int MaxUnfolded = 4;

    public static string Of(Assessment assessment, int maxUnfolded = MaxUnfolded)
    {
        var headline = $"<p class=\"headline\">{Page.Escape(assessment.Headline)}</p>";
        var unfolded = List(assessment.Findings.Take(maxUnfolded));
        var folded = Folded([.. assessment.Findings.Skip(maxUnfolded)]);
        return Page.Div($"assessment {CssClass(assessment.Severity)}", headline, unfolded, folded) + "\n";
    }

    private static string Folded(List<Finding> findings)
    {
        if (findings.Count == 0)
            return "";

        return $"<details><summary>{Text.Count(findings.Count, "more finding")}</summary>{List(findings)}</details>";
    }

    private static string List(IEnumerable<Finding> findings) =>
        $"<ul class=\"findings\">{string.Concat(findings.Select(Item))}</ul>";

    private static string Item(Finding finding)
    {
        var label = $"<b class=\"severity\">{finding.Label}</b>";
        var text = $"<p>{Page.Escape(finding.Text)}{Link(finding)}</p>";
        var advice = finding.Advice is null ? "" : $"<p class=\"advice\">{Page.Escape(finding.Advice)}</p>";
        return $"<li class=\"{CssClass(finding.Severity)}\">{label}<div>{text}{advice}</div></li>";
    }

    private static string Link(Finding finding)
    {
        if (finding.Target is not { } target)
            return "";

        var period = finding.Period is { } interval ? Page.PeriodAttributes(interval) : "";
        return $" <a href=\"#{Page.Escape(target)}\"{period}>Show</a>";
    }

    private static string CssClass(Severity severity) => severity.ToString().ToLowerInvariant();
}
