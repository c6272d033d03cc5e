using GridTwin.Reporting;
using static GridTwin.Tests.Contests;

namespace GridTwin.Tests;

public sealed class VerdictTests
{
    [Fact]
    public void A_saving_comes_with_its_energy_and_its_price_for_each_kwh()
    {
        // The differences are −43 and −45: a standard error of 1, and t(0.975, 1) is 12.71.
        var findings = Campaign([("a", [Outcome(190), Outcome(210)]), ("b", [Outcome(147, 99.5), Outcome(165, 99.5)])]);

        Assert.Equal(
            "b does best: it costs 44.00 EUR (22%) less than a and delivers 99.5 against 100 kWh to cars, "
                + "at a site cost of 1.568 against 2.000 EUR per kWh to cars.",
            findings.Headline()
        );
        Assert.Contains(findings.Found(), each =>
            each.Text.Contains("2 of 2 runs. The difference of -44.00 ± 12.71 EUR is clear")
        );
    }

    [Fact]
    public void Contenders_without_cars_are_compared_by_their_loads()
    {
        static Dictionary<string, double> OnlyLoads(double cost) =>
            new(Outcome(cost)) { [Metric.DeliveredKwh] = 0, [Metric.LoadServed] = 50 };

        var findings = Campaign(
            [("a", [OnlyLoads(20)]), ("b", [OnlyLoads(10)]), ("cars", [Outcome(90)])],
            isRandom: false
        );

        Assert.EndsWith(
            "the same 50 kWh to loads, at a site cost of 0.200 against 0.400 EUR per kWh to loads.",
            findings.Headline()
        );
    }

    [Fact]
    public void Nothing_wins_by_delivering_less()
    {
        var findings = Campaign([("full", [Outcome(100)]), ("mean", [Outcome(90, kwh: 82)])], isRandom: false);

        Assert.StartsWith("full does best: it costs 10.00 EUR (11%) more than mean", findings.Headline());
        Assert.EndsWith(
            "at a site cost of 1.000 against 1.098 EUR per kWh to cars, "
                + "while mean gives drivers 82% of what they need.",
            findings.Headline()
        );
        Assert.Equal([false, true], findings.Ranking.Display.Rows.Select(row => row.IsFailed));
        Assert.Equal("lower", findings.Differences([Metric.Named(Metric.TotalCost)]).Rows[0].Cells[3]);
    }

    [Fact]
    public void A_requirement_that_allows_less_lets_it_win_with_a_warning()
    {
        var findings = Campaign(
            [("full", [Outcome(100)]), ("mean", [Outcome(90, kwh: 82)])],
            isRandom: false,
            ["delivered_percent > 80"]
        );

        Assert.StartsWith("mean does best", findings.Headline());
        Assert.StartsWith("mean delivers less than full", findings.Found()[0].Text);
    }

    [Theory]
    [InlineData(true, "In this one run, b does best", "better in one run")]
    [InlineData(false, "b does best", "better")]
    public void A_single_run_has_no_noise(bool isRandom, string headline, string result)
    {
        var findings = Campaign([("a", [Outcome(100)]), ("b", [Outcome(80)])], isRandom);
        var difference = StressFolder.Summary(findings, TimeSpan.Zero)["differences"]![0]!["metrics"]!["total_cost"]!;

        Assert.StartsWith(headline, findings.Headline());
        Assert.Equal(
            [result, "-20.00 EUR"],
            findings.Differences([Metric.Named(Metric.TotalCost)]).Rows[0].Cells.Skip(3)
        );
        Assert.False((bool)difference["within_noise"]!);
        Assert.DoesNotContain("within the noise", StressReport.Html(findings), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void A_difference_within_the_noise_names_no_winner_and_says_how_many_runs_would()
    {
        // The differences are −3 and +1, so the interval is ± 25.41. Against a mean of 1 that takes 2 × 25.41² runs.
        var findings = Campaign([("a", [Outcome(100), Outcome(100)]), ("b", [Outcome(97), Outcome(101)])]);

        Assert.StartsWith("a and b are too close to call in 2 runs", findings.Headline());
        Assert.Contains("about 1,292 runs", Assert.Single(findings.Found()).Advice);
    }

    [Theory]
    [InlineData(100, "a and b tie: a costs 100.00 EUR")]
    [InlineData(100.05, "a and b tie to within 0.1%: a costs 100.00 EUR")]
    public void Equals_tie(double cost, string headline) =>
        Assert.StartsWith(
            headline,
            Campaign([("a", [Outcome(100)]), ("b", [Outcome(cost)])], isRandom: false).Headline()
        );

    [Theory]
    [InlineData("", "No controller serves the site in full: even the best, b, gives drivers 90% of what they need.")]
    [InlineData("total_cost < 5", "No controller meets 'total_cost < 5': none comes nearer than c, with 10 EUR.")]
    [InlineData(
        "over_limit_min < 1;ev_shortfall_kwh < 1",
        "No controller meets every requirement: even the best, b, " + "misses 'ev_shortfall_kwh < 1' with 10 kWh."
    )]
    public void Where_all_fail_none_is_recommended(string requirements, string headline)
    {
        var findings = Campaign(
            [("a", [Outcome(50, overMin: 30)]), ("b", [Outcome(40, kwh: 90)]), ("c", [Outcome(10, kwh: 20)])],
            isRandom: false,
            requirements.Split(';', StringSplitOptions.RemoveEmptyEntries)
        );

        Assert.Equal(headline, findings.Headline());
        Assert.All(findings.Ranking.Display.Rows, row => Assert.StartsWith("FAILS", row.Cells[1]));
    }

    [Fact]
    public void Neither_the_oracle_nor_a_controller_that_crashes_is_chosen()
    {
        var findings = Campaign([
            ("oracle", [Outcome(1), Outcome(1)]),
            ("flaky", [Outcome(2), null]),
            ("dead", [null, null]),
            ("llf", [Outcome(9), Outcome(9)]),
        ]);

        Assert.StartsWith("llf does best", findings.Headline());
        Assert.Equal(["llf", "oracle", "flaky", "dead"], findings.Ranking.Display.Rows.Select(row => row.Cells[0]));
        Assert.Contains("3 runs failed", StressReport.Html(findings));
        Assert.StartsWith("No run finished", Campaign([("dead", [null])]).Headline());
    }

    [Fact]
    public void A_saving_that_penalties_outweigh_is_flagged()
    {
        var findings = Campaign([("keeps", [Outcome(100)]), ("drains", [Outcome(90, penalty: 500)])], isRandom: false);

        Assert.Contains("keeps does better than drains, which incurs 500.00 EUR more", findings.Found()[0].Text);
    }

    [Theory]
    [InlineData("000011011", "is met in 4 of 9 combinations, with x from 2 to 3 and y from 20 to 30.")]
    [InlineData("111000111", "is met in 6 of 9 combinations, with x at 1 or 3 and every y that was tried.")]
    [InlineData("001011111", "is met in 6 of 9 combinations.")]
    [InlineData("111111111", "is met in all 9 combinations.")]
    [InlineData(
        "000000000",
        "is met in none of the 9 combinations: even x=1 y=10 misses 'ev_shortfall_kwh < 1' with 3 kWh."
    )]
    public void A_sweep_says_where_the_requirement_holds(string holds, string headline)
    {
        var findings = Campaign(
            [.. holds.Select(cell => ("llf", new[] { Outcome(10, cell == '1' ? 100 : 97) }))],
            isRandom: false,
            ["ev_shortfall_kwh < 1"],
            ["x=1,2,3", "y=10,20,30"]
        );

        Assert.Equal($"'ev_shortfall_kwh < 1' {headline}", findings.Headline());
        Assert.Equal(
            headline.EndsWith("of 9 combinations.", StringComparison.Ordinal),
            findings
                .Found()
                .Any(each =>
                    each.Text.StartsWith(
                        "For y=10, it holds with x at 3. For y=20, it holds with x from 2 to 3.",
                        StringComparison.Ordinal
                    )
                )
        );
    }

    [Fact]
    public void Clock_ticks_follow_the_local_clock_over_a_change_of_time()
    {
        // In Amsterdam this day has no 02:00, so 06:00 comes 5 h after midnight.
        var time = TwinOf(Yaml(BigGrid, hours: 23, start: "2026-03-29T00:00", zone: "Europe/Amsterdam")).Expected.Time;

        Assert.Equal(
            [(0, "29 Mar"), (5, "06:00"), (11, "12:00"), (17, "18:00"), (23, "30 Mar")],
            ClockText.Ticks(time)
        );
    }
}
