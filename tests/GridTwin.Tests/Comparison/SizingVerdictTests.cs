using GridTwin.Reporting;
using static GridTwin.Tests.SizedSites;

namespace GridTwin.Tests;

public sealed class SizingVerdictTests
{
    [Fact]
    public async Task The_saving_has_its_energy_and_a_gap_names_its_design()
    {
        // 120 kWh and 10 kW cost 37,000, and halve the price of 240 kWh a day.
        var yaml = Sized(
            Arbitrage,
            "battery.capacity_kwh: {max: 900, cost: 300}, battery.charge_kw: {max: 90, cost: 100}"
        );
        var result = await Optimise(yaml);
        var timedOut = new SolveResult(HitTimeLimit: true, Gap: 0.02, TimeSpan.Zero);
        var doubtful = result with { Plans = [(result.Sizing.Least, timedOut)] };

        var findings = new SizingFindings(doubtful, TwinOf(yaml).Expected, "mpc", Runs: 0).Assessment.Findings;

        Assert.StartsWith(
            "The plan for battery.capacity_kwh = 0 and battery.charge_kw = 0, a design that was not chosen,",
            findings[0].Text
        );
        Assert.Equal(
            "Against the least sizes, it costs 37,000 more to buy and 8,760 less a year to run on paper. "
                + "In a year it delivers the same 87,600 kWh to loads, "
                + "at a site cost of 0.100 against 0.200 per kWh to loads.",
            findings[1].Text
        );
    }
}
