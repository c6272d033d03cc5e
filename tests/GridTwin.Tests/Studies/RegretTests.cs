using GridTwin.Reporting;

namespace GridTwin.Tests;

public sealed class RegretTests
{
    [Fact]
    public void Beating_the_oracle_gives_no_regret_and_a_warning_beyond_the_gap()
    {
        // The gap of 0.1% allows the first run its 0.5.
        var findings = AgainstAnOracleOf1000((Cost: 999.5, Penalties: 0), (990, 0), (970, 5), (1020, 0));

        Assert.Equal([0, 0, 0, 20], findings.Results.Rows[0].ValuesOf(Metric.Regret).Values);
        Assert.Contains("in 2 runs, by up to 25.00 (llf with seed 3)", findings.OracleWarning);
    }

    [Theory]
    [InlineData(900, 400, true)]
    [InlineData(1200, 100, false)]
    public void The_note_says_where_regret_is_mostly_penalties(double cost, double penalties, bool isSaid)
    {
        var findings = AgainstAnOracleOf1000((cost, penalties));

        Assert.Equal(300, findings.Results.Rows[0].Sample(Metric.Regret)!.Mean);
        Assert.Equal(
            isSaid,
            findings.Means(columns: 3).Single().Note.Contains("llf is mostly penalties", StringComparison.Ordinal)
        );
        Assert.Null(findings.OracleWarning);
    }

    private static StressFindings AgainstAnOracleOf1000(params (double Cost, double Penalties)[] outcomes)
    {
        static NamedController Named(string name) => NamedController.Of(new(name, SolverOptions.Default, null));
        static CampaignRun RunOf(string controller, int seed, double cost, double penalties) =>
            new(
                0,
                controller,
                seed,
                new Dictionary<string, double> { [Metric.CostWithOwed] = cost, [Metric.Objective] = cost + penalties }
            );

        var twin = TwinOf(Yaml(BigGrid));
        var variant = new SweepVariant([], twin, new TwinSource("", [], false, null, []));
        var campaign = new Campaign([variant], [Named("llf")], Named("oracle"), 1, outcomes.Length, Ideal: false);
        var runs = outcomes
            .Select((outcome, index) => RunOf("llf", index + 1, outcome.Cost, outcome.Penalties))
            .ToList();
        runs.AddRange(Enumerable.Range(1, outcomes.Length).Select(seed => RunOf("oracle", seed, 1000, 0)));

        var withRegrets = runs.ConvertAll(new OracleComparison(campaign.Oracle, runs).WithRegret);
        var provenance = new Provenance(["stress"], twin.Expected, 1, "", []);
        return new StressFindings(new CampaignResults(campaign, withRegrets, []), provenance, (_, _) => []);
    }
}
