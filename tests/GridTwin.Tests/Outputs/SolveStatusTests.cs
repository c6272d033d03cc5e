using GridTwin.Reporting;

namespace GridTwin.Tests;

public sealed class SolveStatusTests
{
    private static readonly SolveResult Stalled = new(HitTimeLimit: false, Gap: 0.05, TimeSpan.Zero)
    {
        IsStalled = true,
    };
    private static readonly SolveResult TimedOut = new(HitTimeLimit: true, Gap: 0.02, TimeSpan.Zero);

    [Fact]
    public void A_stalled_solve_is_feasible_and_not_called_a_time_limit()
    {
        var record = PlanOf(Yaml(BigGrid)) with { Solves = [Stalled] };
        var study = new StudyFindings([], [], [], [Stalled]);

        Assert.Equal(
            ["feasible", "feasible", "plan_outside_gap"],
            [record.Status, study.Status, SolveStatus.EventKindOf(Stalled)]
        );
        var warning = Assert.Single(PlanComparison.Warnings(record));
        Assert.Contains("5%", warning);
        Assert.DoesNotContain("time limit", warning);
        Assert.Equal([warning], study.AllWarnings);
    }

    [Fact]
    public void A_time_limit_wins_and_each_warning_has_its_own_gap()
    {
        Assert.Equal("time_limit", SolveStatus.Of([Stalled, TimedOut]));
        Assert.Collection(
            PlanComparison.SolverWarnings([Stalled, TimedOut]),
            first => Assert.Contains("time limit, with an optimality gap of 2%", first),
            second => Assert.Contains("5%", second)
        );
    }
}
