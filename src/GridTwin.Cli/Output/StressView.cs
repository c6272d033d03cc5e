using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>Shows the results of a stress campaign on the terminal.</summary>
internal static class StressView
{
    private const int MinWidthForFourColumns = 110;

    public static void Show(Terminal terminal, StressFindings findings)
    {
        AssessmentView.Show(terminal, StressAssessment.Of(findings));
        terminal.Say($"{findings.Site.Name}: {findings.Title}");
        terminal.Show(findings.Ranking.Display);
        terminal.Show(findings.Wins);
        var columns = terminal.Width >= MinWidthForFourColumns ? 4 : 3;
        foreach (var table in findings.Means(columns))
            terminal.Show(table);
        terminal.Show(findings.Differences(ComparedMetrics(findings)));

        terminal.Say("To replay the worst run of each controller:");
        foreach (var command in findings.Results.Rows.Select(findings.ReplayCommandLine).OfType<string>())
            terminal.Say($"  {command}");

        terminal.Show(findings.Requirements());
        if (findings.VerdictLine is { } verdict)
            terminal.Say(verdict);
    }

    // A controller can look cheap by leaving energy owed, cars short, load unserved or a limit exceeded, so those are
    // shown too.
    private static IEnumerable<Metric> ComparedMetrics(StressFindings findings)
    {
        List<string> names = [Metric.TotalCost, Metric.CostWithOwed, Metric.Owed, Metric.Delivered];
        string[] shownIfAny = [Metric.Unserved, Metric.OverLimit, Metric.Trips];
        names.AddRange(shownIfAny.Where(name => findings.Results.Rows.Any(row => row.Sample(name)?.Mean > 0)));
        return findings.ShownMetrics.Where(metric => names.Contains(metric.Name));
    }
}
