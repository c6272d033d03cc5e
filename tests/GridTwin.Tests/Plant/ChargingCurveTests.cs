namespace GridTwin.Tests;

/// <summary>
/// A 100 kWh car whose curve rises, holds, steps down and falls. By hand it takes 12 ln 2 = 8.318 min to 10%, then
/// 24 min to 50%, 36 min to 80%, and 30 ln (5/3) = 15.325 min to 90%. That is 83.643 min in all.
/// </summary>
public sealed class ChargingCurveTests
{
    private const string Curve = "charge_curve: [[0, 50], [0.1, 100], [0.5, 100], [0.5, 50], [0.8, 50], [1, 10]]";
    private const string Battery = "capacity_kwh: 100, soc_arrival: 0, soc_target: 0.9";
    private const string Drawn = "per_day: 1, arrival: \"00:00\", stay: 30min";

    [Theory]
    [InlineData(5, 5.169)] // 10 (exp(5 / 12) − 1)
    [InlineData(20, 29.470)] // 10 + 100 (20 − 8.318) / 60
    [InlineData(45, 60.569)] // 50 + 50 (45 − 32.318) / 60
    [InlineData(80, 88.064)] // 80 + 25 (1 − exp(−(80 − 68.318) / 30))
    public async Task The_plant_follows_the_closed_form(double minutes, double kwh)
    {
        var record = await Run(TwinOf(Park(OneCar(minutes))), "uncontrolled");
        Assert.Equal(kwh, record.Sessions[0].FinalKwh, 2e-3);
        Assert.Contains("takes 83.6 min", Assert.Single(record.Violations).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_weak_charger_cuts_the_curve_off_and_does_not_scale_it()
    {
        // 40 kW until the curve falls below that, at 85% after 127.5 min. Then 85 + 20 (1 − exp(−7.5 / 30)).
        var record = await Run(TwinOf(Park(OneCar(135), chargerKw: 40)), "uncontrolled");
        Assert.Equal(89.424, record.Sessions[0].FinalKwh, 2e-3);
    }

    [Fact]
    public async Task A_curve_that_ends_at_zero_still_fills_the_battery()
    {
        // 24 ln 100 = 110.5 min down to the floor of 1 kW, and 24 min for the last 0.4 kWh.
        const string Needs = "capacity_kwh: 40, soc_arrival: 0, soc_target: 1, charge_curve: [[0, 100], [1, 0]]";
        var cars = $"[{Car("a", 0, 130 / 60.0, Needs)}, {Car("b", 0, 135 / 60.0, Needs)}]";
        var record = await Run(TwinOf(Park(cars)), "uncontrolled");
        Near([40 - (4.524 / 60), 40], record.Sessions.Select(outcome => outcome.FinalKwh), 1e-3);
    }

    [Theory]
    [InlineData("oracle", "1h")]
    [InlineData("oracle", "15min")]
    [InlineData("mpc", "1h")]
    [InlineData("mpc", "15min")]
    [InlineData("day-ahead", "1h")]
    [InlineData("llf", "1h")]
    [InlineData("cheapest-hours", "15min")]
    public async Task A_car_with_twenty_seconds_to_spare_is_served(string controller, string step)
    {
        var record = await Run(TwinOf(Park(OneCar(84), step: step)), controller);
        Assert.Empty(record.Violations);
    }

    [Fact]
    public async Task A_plan_for_too_short_a_stay_misses_only_what_the_curve_does_and_can_be_played()
    {
        var yaml = Park(OneCar(45));
        var plan = PlanOf(yaml);
        Assert.Equal(90 - 60.569, plan.Planned.EvShortfallKwh, 0.01);
        Assert.Equal(plan.Planned.EvShortfallKwh, (await Replay(yaml, plan)).Outcome.EvShortfallKwh, 1e-3);
    }

    [Fact]
    public async Task The_fast_part_of_the_curve_is_kept_for_the_cheap_hour()
    {
        // From 10%, an hour gives 40 kWh in 24 min and 30 kWh in 36 min. The last 5 kWh must be bought dear.
        var car = Car("a", 0, 4, $"capacity_kwh: 100, soc_arrival: 0.1, soc_target: 0.85, {Curve}");
        var yaml = Park($"[{car}]", grid: "import_limit_kw: 500, buy_price: [0.3, 0.3, 0.1, 0.4]");
        var plan = PlanOf(yaml);

        // Charging them first would cost the cheap hour 2.7 kWh: 5 kWh at 100 kW make room for only 2.4 at its end.
        Assert.Equal((70 * 0.1) + (5 * 0.4), plan.Planned.TotalCost, 0.02);
        Assert.Empty((await Replay(yaml, plan)).Violations);
    }

    [Fact]
    public async Task Two_cars_share_a_limit_so_that_one_is_fast_while_the_other_is_slow()
    {
        // Each needs an hour from 10% to 80%. The second can start at 50 kW, and have 100 kW once the first is slow:
        // 20 kWh in 24 min, 20 kWh in 12 min and 30 kWh in 36 min make 72 min.
        var needs = $"capacity_kwh: 100, soc_arrival: 0.1, soc_target: 0.8, {Curve}";
        var cars = $"[{Car("a", 0, 61 / 60.0, needs)}, {Car("b", 0, 73 / 60.0, needs)}]";
        var yaml = Park(cars, grid: "import_limit_kw: 150, buy_price: 0.1", step: "15min");

        Assert.Empty((await Replay(yaml, PlanOf(yaml))).Violations);
        Assert.Empty((await Run(TwinOf(yaml), "mpc")).Violations);
    }

    [Theory]
    [InlineData("oracle")]
    [InlineData("mpc")]
    [InlineData("llf")]
    public async Task A_bus_charges_before_its_first_trip_what_a_short_layover_cannot_give(string controller)
    {
        // The second trip needs 80 kWh. The layover of an hour reaches that only from 10 kWh, so the first trip must
        // start with 70 kWh, although the layover is cheaper.
        const string Trips =
            "[{leave: \"02:00\", back: \"02:30\", energy_kwh: 60}, {leave: \"03:30\", back: \"03:50\", "
            + "energy_kwh: 80}]";
        var bus = $"capacity_kwh: 100, charge_kw: 150, soc_initial: 0, {Curve}, trips: {Trips}";
        var grid = "grid: {type: grid, import_limit_kw: 500, buy_price: [0.3, 0.3, 0.1, 0.1]}";
        var record = await Run(TwinOf(Yaml($"{grid}\nbus: {{type: vehicle, {bus}}}")), controller);

        Assert.Empty(record.Violations);
        if (controller == "oracle")
            Assert.Equal((70 * 0.3) + (70 * 0.1), record.Outcome.TotalCost, 0.05);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    public async Task A_car_that_no_plan_knows_is_served_along_its_curve(string controller)
    {
        var car = Car("a", 0.1, 0.1 + (90 / 60.0), $"{Battery}, {Curve}");
        var record = await Run(TwinOf(Park($"[{car}], known: on_arrival", step: "15min")), controller);
        Assert.Empty(record.Violations);
    }

    [Fact]
    public void A_car_that_outlasts_the_run_has_what_its_curve_cannot_give_later()
    {
        // Its last hour is after the run, and gives at most the 70 kWh from 10% to 80%.
        var car = Car("a", 0, 5, $"capacity_kwh: 100, soc_arrival: 0, soc_target: 0.8, {Curve}");
        var plan = PlanOf(Park($"[{car}]", grid: "import_limit_kw: 500, buy_price: [0.1, 0.1, 0.1, 0.1]"));
        var park = plan.Site.Assets.OfType<CarPark>().Single();

        Assert.Equal(70, new OwedEnergy(plan.Site).Describe(park, park.Sessions[0]).RecoverableKwhAfter(0), 1e-3);
        Assert.InRange(plan.Sessions[0].FinalKwh, 10 - 1e-3, 80 + 1e-3);
    }

    [Theory]
    [InlineData($"{{{Drawn}, {Battery}, {Curve}}}")]
    [InlineData($"{{{Drawn}, {Battery}}}, {Curve}")]
    [InlineData($"{{file: log.csv, columns: {{class: Model}}}}, classes: {{van: {{{Curve}}}}}")]
    [InlineData(
        $"[{{arrival: 2026-01-05T00:00, departure: 2026-01-05T00:30, {Battery}, class: van}}], "
            + $"charge_curve: dc, classes: {{van: {{{Curve}}}}}"
    )]
    public async Task A_group_a_car_park_and_a_class_give_a_car_its_curve(string sessions)
    {
        // 10 + 100 (30 − 8.318) / 60
        var record = await Run(TwinOf(Park(sessions), LogOf("Van")), "uncontrolled");
        Assert.Equal(46.137, Assert.Single(record.Sessions).FinalKwh, 2e-3);
    }

    [Theory]
    [InlineData("charge_curve: dc, charge_kw: 100", 100, 48)]
    [InlineData("charge_curve: dc, charge_kw: 250", 150, 120)]
    [InlineData("charge_curve: {preset: dc, peak_kw: 200}", 150, 96)]
    [InlineData("charge_curve: dc", 143, 68.64)]
    public void The_preset_scales_with_the_car_and_not_with_the_charger(string keys, double emptyKw, double at80Kw)
    {
        var park = TwinOf(Park($"[{Car("a", 0, 1, $"{Battery}, {keys}")}]")).Expected.Assets.OfType<CarPark>().Single();
        var charging = park.ChargingOf(park.Sessions[0]);
        Near([emptyKw, at80Kw], [charging.MaxChargeKwAt(0), charging.MaxChargeKwAt(0.8)]);
    }

    [Theory]
    [InlineData("energy_kwh: 9, charge_curve: dc", "given by energy_kwh has none")]
    [InlineData($"{Battery}, charge_curve: [[0, 50], [80, 20]]", "is 80, which is out of range")]
    [InlineData($"{Battery}, charge_curve: [[0.5, 50], [0.2, 20]]", "lower state of charge")]
    [InlineData($"{Battery}, charge_curve: [[0, 50], [0.9, 0]]", "could never be charged beyond")]
    [InlineData($"{Battery}, charge_curve: [[0, 50, 1]]", "should be two numbers")]
    [InlineData($"{Battery}, charge_curve: []", "no point with a power")]
    [InlineData($"{Battery}, class: bus", "has no class 'bus'")]
    public void A_bad_curve_is_refused_with_its_line(string needs, string cause)
    {
        var problem = Assert.Single(ProblemsOf(Park($"[{Car("a", 0, 1, needs)}]")));
        Assert.Contains(cause, problem.Cause, StringComparison.Ordinal);
        Assert.Equal(5, problem.Location.Line);
    }

    [Theory]
    [InlineData($"{{{Drawn}, energy_kwh: 9}}, charge_curve: dc", "ignore the charge_curve")]
    [InlineData("{file: log.csv, columns: {class: Model}}, classes: {van: {charge_kw: 50}}", "has no class 'Truck'")]
    public void A_curve_or_a_class_that_has_no_effect_is_warned_of(string sessions, string cause)
    {
        var warning = Assert.Single(LoadWith(Park(sessions), LogOf("Truck")).Warnings);
        Assert.Contains(cause, warning.Cause, StringComparison.Ordinal);
    }

    private static (string Name, string Content) LogOf(string model) =>
        (
            "log.csv",
            "arrival,departure,capacity_kwh,soc_arrival,soc_target,Model\n"
                + $"2026-01-05 00:00,2026-01-05 00:30,100,0,0.9,{model}\n"
        );

    private static string OneCar(double minutes) => $"[{Car("a", 0, minutes / 60, $"{Battery}, {Curve}")}]";

    private static string Park(
        string sessions,
        int chargerKw = 150,
        string step = "1h",
        string grid = "import_limit_kw: 500, buy_price: 0.1"
    ) =>
        Yaml(
            $"grid: {{type: grid, {grid}}}\n"
                + $"lot: {{type: car_park, chargers: 2, charge_kw: {chargerKw}, sessions: {sessions}}}",
            step: step
        );
}
