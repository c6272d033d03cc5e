namespace GridTwin.Tests;

public sealed class CalibrateTests
{
    private static readonly Meters Altered = new(1)
    {
        CapacityKwh = 176,
        ChargeEfficiency = 0.93,
        DischargeEfficiency = 0.9,
        Yield = 0.87,
        HasStoredKwh = true,
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Altered_parameters_are_recovered_within_two_percent_from_noisy_telemetry(int seed)
    {
        var fits = new Calibration((Altered with { Seed = seed }).ToSite()).OfAll();

        foreach (
            var (key, truth) in ((string, double)[])
                [
                    ("capacity_kwh", 176),
                    ("charge_efficiency", 0.93),
                    ("discharge_efficiency", 0.9),
                    ("yield_factor", 0.87),
                ]
        )
        {
            Assert.Equal(truth, Find(fits, key).Value, 0.02 * truth);
            Assert.InRange(
                Find(fits, key).HalfWidth!.Value,
                Math.Abs(Find(fits, key).Value - truth) / 2.5,
                0.02 * truth
            );
        }

        Assert.All(fits, fit => Assert.True(fit.RmsAfter < 0.7 * fit.RmsBefore));
    }

    [Fact]
    public void A_converter_curve_is_found_where_there_is_one()
    {
        var fits = new Calibration(
            (Altered with { NoLoadLoss = 0.02, QuadraticLoss = 0.04, Days = 30 }).ToSite()
        ).OfAll();
        var curve = new EfficiencyCurve.Losses(
            Find(fits, "converter.no_load_loss").Value,
            Find(fits, "converter.quadratic_loss").Value
        );

        // 0.2 / 0.2216 × 1.06 and 0.5 / 0.53 × 1.06.
        Near([0.9567, 1], [curve.RelativeAt(0.2), curve.RelativeAt(0.5)], 0.01);
        Assert.Equal(0.93, Find(fits, "charge_efficiency").Value, 0.01);
    }

    [Fact]
    public void A_state_of_charge_alone_gives_the_round_trip_and_not_its_two_parts()
    {
        var fits = new Calibration((Altered with { HasStoredKwh = false }).ToSite()).OfAll();

        Assert.Equal(0.93 * 0.9, Find(fits, "round_trip_efficiency").Value, 0.01);
        Assert.Equal(176, Find(fits, "capacity_kwh").Value, 0.02 * 176);
        Assert.Null(Find(fits, "charge_efficiency").HalfWidth);
        Assert.Contains("cannot be told apart", fits[1].Remark);
    }

    [Fact]
    public void What_never_ran_is_not_determined_and_stays_out_of_the_overlay()
    {
        var battery = new Calibration((Altered with { Discharges = false, Days = 2 }).ToSite()).OfAll()[1];

        Assert.Null(Find([battery], "discharge_efficiency").HalfWidth);
        Assert.DoesNotContain(battery.Overlay, key => key.Key == "discharge_efficiency");
    }

    [Fact]
    public void Hydrogen_efficiencies_follow_from_the_energy_in_the_tank()
    {
        const string Hydrogen =
            "h: {type: hydrogen, electrolyser: {max_kw: 100, efficiency: 0.7}, fuel_cell: {max_kw: 50, "
            + "efficiency: 0.5}, tank: {volume_m3: 9, pressure_min_bar: 10, pressure_max_bar: 300, "
            + "pressure_initial_bar: 50}}";

        // An hour at 100 kW stores 64 kWh, and one at 30 kW takes 64 kWh.
        var csv =
            "time,asset,power_kw,stored_kwh\n"
            + string.Concat(
                Enumerable
                    .Range(0, 96)
                    .Select(hour => $"{Text.Utc(At(hour))},h,{(hour % 2 == 0 ? "100,1000" : "-30,1064")}\n")
            );
        Near(
            [0.64, 30 / 64.0],
            new Calibration(Meters.SiteOf(Yaml(Hydrogen), csv)).OfAll()[0].Estimates.Select(estimate => estimate.Value),
            1e-4
        );
    }

    [Fact]
    public async Task The_overlay_that_it_writes_ends_the_drift()
    {
        using var folder = new Scratch();
        string[] common =
        [
            folder.Write("t.yaml", Meters.Twin),
            "--measured",
            folder.Write("m.csv", Altered.ToCsv()),
            "--json",
        ];

        Assert.Equal(1, (await Processes.GridTwin(folder, ["replay", .. common])).ExitCode);
        var calibrated = await Processes.GridTwin(folder, ["calibrate", .. common, "--out", "fit"]);
        Assert.Contains(calibrated.Json["parameters"]!.AsArray(), row =>
            (string?)row!["parameter"] == "capacity_kwh" && (string?)row["status"] == "fitted"
        );
        Assert.Equal(
            0,
            (await Processes.GridTwin(folder, ["replay", .. common, "--overlay", "fit/overlay.yaml"])).ExitCode
        );
    }

    private static ParameterEstimate Find(IEnumerable<AssetCalibration> fits, string key) =>
        fits.SelectMany(fit => fit.Estimates).Single(estimate => estimate.Parameter.Key == key);
}
