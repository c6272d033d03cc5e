namespace GridTwin.Tests;

public sealed class TwinFileTests
{
    private const string Battery = "b: {type: battery, capacity_kwh: 10, charge_kw: 5, soc_initial: 0.5";
    private const string Lot = "lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: ";

    [Theory]
    [InlineData(
        "b: {type: battery, capacty_kwh: 10, charge_kw: 5, soc_initial: 0.5}",
        "unknown key 'capacty_kwh'",
        "Did you mean 'capacity_kwh'?"
    )]
    [InlineData(
        "b: {type: battery, capacity: 10, charge_kw: 5, soc_initial: 0.5}",
        "unknown key 'capacity'",
        "Did you mean 'capacity_kwh'?"
    )]
    [InlineData("b: {type: batery, capacity_kwh: 10}", "cannot be 'batery'", "Did you mean 'battery'?")]
    [InlineData("b: {tpye: battery, capacity_kwh: 10}", "unknown key 'tpye'", "Did you mean 'type'?")]
    [InlineData("b: {type: battery, charge_kw: 5, soc_initial: 0.5}", "b has no capacity_kwh", "Add 'capacity_kwh")]
    [InlineData(Battery + ", charge_efficiency: 95}", "is 95, which is out of range", "0.95 for 95%")]
    [InlineData(Battery + ", wear_cost_per_kwh: 2 ct}", "not a number", "no unit")]
    [InlineData(Battery + ", wear_cost_per_kwh: .nan}", "not a number", "decimal point")]
    [InlineData(Battery + ", wear_cost_per_kwh: 0,02}", "unknown key '02'", "decimal point")]
    [InlineData(Battery + ", soc_min: 0.9, soc_max: 0.6}", "soc_min (0.9) is above soc_max (0.6)", "Lower soc_min")]
    [InlineData(Battery + ", charge_kw: 6}", "'charge_kw' is given twice", "Remove")]
    [InlineData(Battery + ", ageing: lpf}", "cannot be 'lpf'", "Did you mean 'lfp'?")]
    [InlineData("l: {type: load, power_kw: [1, 2, 3]}", "does not cover the run", "Add values")]
    [InlineData(
        "l: {type: load, power_kw: {every: 5h, repeat: true, values: [1, 2]}}",
        "do not make up a day",
        "midnight"
    )]
    [InlineData("l: {type: load, power_kw: {every: 15, values: [1]}}", "not a duration", "15min")]
    [InlineData("l: {type: load, power_kw: {file: nowhere.csv}}", "There is no file", "relative to the twin")]
    [InlineData("l: {type: load, power_kw: *missing}", "has no anchor", "&missing")]
    [InlineData("pv: {type: pv, rated_kw: 5}", "needs the weather's irradiance_w_m2", "weather:")]
    [InlineData("a/b: {type: load, power_kw: 1}", "cannot be an asset's id", "'/'")]
    [InlineData(
        Lot + "[{arrival: 2026-01-05T02:00, departure: 2026-01-05T01:00, energy_kwh: 1}]}",
        "not after the arrival",
        "Check"
    )]
    [InlineData(
        Lot + "[{arrival: 2026-02-30T02:00, departure: 2026-01-05T01:00, energy_kwh: 1}]}",
        "not a date and time",
        "2026-06-15T08:30"
    )]
    [InlineData(
        Lot + "[{arrival: 2026-01-05T00:00, departure: 2026-01-05T01:00, energy_kwh: 1, soc_target: 1}]}",
        "together with energy_kwh",
        "Remove"
    )]
    public void One_fault_is_one_problem_with_its_line_cause_and_mend(string asset, string cause, string mend)
    {
        var problem = Assert.Single(ProblemsOf(Yaml(asset)));
        Assert.Equal(4, problem.Location.Line);
        Assert.Contains(cause, problem.Cause);
        Assert.Contains(mend, problem.Fix);
    }

    [Theory]
    [InlineData("{assets: {lod: {}}}", "Did you mean 'load'?")]
    [InlineData("{assets: {load: {power_kw: {eror: {relative: 0.1}}}}}", "Did you mean 'error'?")]
    [InlineData("{assets: {load: {shiftable_fraction: 7}}}", "fraction from 0 to 1")]
    [InlineData("{assets: {pv: {power_kw: {error: {relative: 0.1}}}}}", "reality.weather")]
    public void Reality_is_checked_like_the_rest(string reality, string mend)
    {
        var problem = Assert.Single(
            ProblemsOf(
                Yaml(
                    "load: {type: load, power_kw: 1}\npv: {type: pv, rated_kw: 1}",
                    more: $"weather: {{irradiance_w_m2: 1}}\nreality: {reality}"
                )
            )
        );
        Assert.Equal(7, problem.Location.Line);
        Assert.Contains(mend, problem.Fix);
    }

    [Theory]
    [InlineData("2026-10-25T02:30", "Add +02:00 for the first or +01:00 for the second.")]
    [InlineData("2026-03-29T02:30", "Use a time that exists, or add an offset.")]
    public void A_local_time_at_a_clock_change_is_not_guessed(string start, string mend) =>
        Assert.Equal(mend, Assert.Single(ProblemsOf(Yaml(BigGrid, start: start, zone: "Europe/Amsterdam"))).Fix);

    [Theory]
    [InlineData("2026-03-29T00:00", new[] { 0.0, 1, 3, 4, 5 })]
    [InlineData("2026-10-25T00:00", new[] { 0.0, 1, 2, 2, 3 })]
    [InlineData("2026-06-01T22:00", new[] { 22.0, 23, 0, 1, 2 })]
    public void A_daily_pattern_follows_the_local_clock(string start, double[] expected)
    {
        var site = TwinOf(
            Yaml(
                "l: {type: load, power_kw: {every: 1h, repeat: true, "
                    + $"values: [{string.Join(", ", Enumerable.Range(0, 24))}]}}}}",
                5,
                start: start,
                zone: "Europe/Amsterdam"
            )
        ).Expected;
        Assert.Equal(expected, site.Profiles().Single().Value.Means(site.Time));
    }

    [Fact]
    public void A_coarser_step_takes_the_time_weighted_mean_after_unit_scale_and_offset()
    {
        var site = TwinOf(
            Yaml(
                "l: {type: load, power_kw: {every: 40min, values: [3000, 6000, 9000], unit: W, scale: 2, offset: 1}}",
                2
            )
        ).Expected;
        Near([9, 17], site.Profiles().Single().Value.Means(site.Time));
    }

    [Fact]
    public void Overrides_change_one_place_of_a_shared_anchor_and_are_checked()
    {
        using var folder = new Scratch();
        var path = folder.Write(
            "t.yaml",
            Yaml("a: &same {type: load, power_kw: 1}\nb.2: *same\nc: {<<: *same, power_kw: 5}")
        );

        var site = TwinFile.Load(path, ["assets.b.2.power_kw=[2, 2]", "time.duration=2h"]).Twin.Expected;
        Assert.Equal([1, 2, 5], site.Profiles().Values.Select(profile => profile.At(At(0))));
        Assert.Equal(
            "--set assets.a.power=3",
            Assert
                .Single(Assert.Throws<InputException>(() => TwinFile.Load(path, ["assets.a.power=3"])).Problems)
                .Location.File
        );
    }

    [Fact]
    public void Aliases_that_multiply_are_refused_at_once()
    {
        var levels = Enumerable
            .Range(1, 12)
            .Select(level => $"l{level}: &l{level} [{string.Join(", ", Enumerable.Repeat($"*l{level - 1}", 9))}]");
        Assert.Contains("five million", ProblemsOf($"l0: &l0 x\n{string.Join('\n', levels)}")[0].Cause);
    }

    [Theory]
    [InlineData("workplace.yaml")]
    [InlineData("depot.yaml")]
    public void A_damaged_twin_loads_or_gives_problems_and_never_crashes(string name)
    {
        var (original, random) = (File.ReadAllText(Repository.At($"twins/{name}")), new Random(1));
        var office = File.ReadAllText(Repository.At("twins/data/office.csv"));
        string[] damage = ["", " ", "\n", ":", "[", "{", "}", "-", "0", "*", "'", ",", "99999999999", "\t", "#"];
        var refused = 0;
        for (var trial = 0; trial < 400; trial++)
        {
            var at = random.Next(original.Length - 9);
            var failure = Record.Exception(() =>
                LoadWith(
                    original
                        .Remove(at, random.Next(9))
                        .Insert(at, damage[random.Next(damage.Length)])
                        .Replace("data/", "", StringComparison.Ordinal),
                    ("office.csv", office)
                )
            );
            if (failure is null)
                continue;
            Assert.All(Assert.IsType<InputException>(failure).Problems, problem =>
                Assert.True(problem.Location.Line > 0 && problem.Fix.Length > 0)
            );
            refused++;
        }

        Assert.InRange(refused, 100, 399);
    }
}
