using GridTwin.Reporting;

namespace GridTwin.Tests;

public sealed class EndOfLifeTests
{
    // By hand: a new NMC cell at half charge and 25 °C loses 4.159e6 × exp(−6976 / 298.15) × days^0.75, which is
    // 2.870e-4 × days^0.75. That passes 1% on day 113.8, which is 28 April, and is 1.5% after 200 days.
    [Fact]
    public async Task A_run_that_ages_past_the_end_of_life_says_when()
    {
        var record = await Play(Battery("age: 0d, full_cycles: 0, end_of_life_health: 0.99", days: 200));

        var warning = Assert.Single(PlanComparison.Warnings(record));
        Assert.Contains("b is past its end of life from 2026-04-28", warning);
        Assert.Contains("98.5% of the capacity that it had when new", warning);
    }

    // 250 cycles and a year leave 84% of the new capacity, and 1,000 cycles leave 71%.
    [Theory]
    [InlineData(250, 0)]
    [InlineData(1000, 1)]
    public void The_life_before_the_run_counts(int fullCycles, int warnings) =>
        Assert.Equal(warnings, PlanComparison.Warnings(PlanOf(Battery($"full_cycles: {fullCycles}", days: 1))).Count());

    private static string Battery(string ageing, int days)
    {
        var battery = "type: battery, capacity_kwh: 100, charge_kw: 10, soc_initial: 0.5";
        return Yaml($"{BigGrid}\nb: {{{battery}, ageing: {{chemistry: nmc, {ageing}}}}}", hours: 24 * days, step: "6h");
    }
}
