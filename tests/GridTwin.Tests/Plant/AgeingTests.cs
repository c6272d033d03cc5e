namespace GridTwin.Tests;

/// <summary>Expected losses are the published equations, evaluated by a separate script.</summary>
public sealed class AgeingTests
{
    [Fact]
    public void Rainflow_counts_the_ASTM_example()
    {
        var rainflow = new Rainflow(-2);
        List<Cycle> cycles =
        [
            .. ((double[])[1, -1, -3, 5, -1, 3, -4, 0, 4, -2]).SelectMany(rainflow.Add),
            .. rainflow.Residue(),
        ];
        Assert.Equal(
            [
                new(3, -0.5, 0.5),
                new(4, -1, 0.5),
                new(4, 1, 1),
                new(6, 1, 0.5),
                new(8, 0, 0.5),
                new(8, 1, 0.5),
                new Cycle(9, 0.5, 0.5),
            ],
            cycles.OrderBy(cycle => (cycle.Range, cycle.Mean))
        );
    }

    [Theory]
    [InlineData("lfp", 25, 0.5, 4.252)]
    [InlineData("lfp", 25, 1.0, 6.773)]
    [InlineData("lfp", 40, 0.5, 5.919)]
    [InlineData("nmc", 25, 0.5, 2.395)]
    [InlineData("nmc", 50, 0.5, 14.635)]
    public async Task A_year_at_rest_shrinks_the_capacity_and_has_a_cost(
        string chemistry,
        int celsius,
        double soc,
        double lostPercent
    )
    {
        var ageing =
            $"{{chemistry: {chemistry}, temperature_c: {celsius}, age: 0d, full_cycles: 0, "
            + "replacement_cost_per_kwh: 200}";
        var run = await Play(
            Yaml(
                $"{BigGrid}\n"
                    + $"b: {{type: battery, capacity_kwh: 100, charge_kw: 1, soc_initial: {soc}, ageing: {ageing}}}",
                8760,
                "24h"
            )
        );

        Assert.Equal(soc * (100 - lostPercent), run.Series("b", Quantity.StoredKwh)[^1], 0.001);
        Assert.Equal(lostPercent * 200 / 0.2, run.Realised!.Costs["battery_ageing"], 1.0);
    }

    [Theory]
    [InlineData(true, 0.8, 1.0, 1000, 5.693)]
    [InlineData(true, 0.2, 0.5, 1000, 3.394)]
    [InlineData(false, 0.5, 1.0, 500, 13.022)]
    [InlineData(false, 1.0, 1.0, 500, 22.484)]
    public void Cycling_loses_what_the_published_law_gives(
        bool isLfp,
        double depth,
        double cRate,
        int fullCycles,
        double lostPercent
    )
    {
        // Near absolute zero the calendar term vanishes, and the cycle term has no temperature in it.
        var degradation = new Degradation(
            new(isLfp ? Chemistry.Lfp : Chemistry.Nmc, -230, Duration.Zero, 0, 0, 0.8),
            0.5 - (depth / 2)
        );
        for (var half = 0; half < Math.Round(2 * fullCycles / depth); half++)
            degradation.Advance(depth / cRate, 0.5 + (depth / 2 * (half % 2 == 0 ? 1 : -1)), isWorking: true);
        degradation.Finish();

        Assert.Equal(lostPercent, 100 * (1 - degradation.Health), 0.001);
    }

    [Fact]
    public void An_older_battery_goes_on_from_its_age()
    {
        // One year gives 4.252% and ten give 13.445%.
        var degradation = new Degradation(new(Chemistry.Lfp, 25, Duration.FromDays(365), 0, 0, 0.8), 0.5);
        degradation.Advance(9 * 8760, 0.5, isWorking: false);
        Assert.Equal((1 - 0.13445) / (1 - 0.04252), degradation.Health, 1e-5);
    }
}
