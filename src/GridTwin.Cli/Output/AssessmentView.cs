using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>Shows a command's headline and findings on the terminal.</summary>
internal static class AssessmentView
{
    private const int MaxFindings = 6;

    public static void Show(Terminal terminal, Assessment assessment)
    {
        terminal.Say(assessment.Headline);
        foreach (var finding in assessment.Findings.Take(MaxFindings))
        {
            terminal.Say($"  {finding.Label}: {finding.Text}");
            if (finding.Advice is { } advice)
                terminal.Say($"    Advice: {advice}");
        }

        if (assessment.Findings.Count > MaxFindings)
            terminal.Say($"  … and {assessment.Findings.Count - MaxFindings} more in the report.");
        terminal.Say("");
    }
}
