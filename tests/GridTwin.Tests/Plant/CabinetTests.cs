namespace GridTwin.Tests;

/// <summary>Dispensers of 150 kW that share a cabinet's 200 kW.</summary>
public sealed class CabinetTests
{
    private const string Cabinet = "c: {type: cabinet, limit_kw: 200}";

    public static TheoryData<string> Controllers =>
        [
            "uncontrolled",
            "fcfs",
            "edf",
            "llf",
            "equal-share",
            "cheapest-hours",
            "self-consumption",
            "peak-shaving",
            "mpc",
            "oracle",
            "day-ahead",
        ];

    [Fact]
    public async Task What_one_car_cannot_take_goes_to_the_others()
    {
        // 40, 80 and 80 kW for an hour. Then b and c have 100 kW each, until b is full after 12 min and c has 150 kW.
        var cars = Cars((0, 4, "energy_kwh: 40, charge_kw: 40"), (0, 4, "energy_kwh: 100"), (0, 4, "energy_kwh: 300"));
        var yaml = Hub(cars);
        var record = await Run(TwinOf(yaml), "uncontrolled");

        Assert.Empty(record.Violations);
        Near([200, 160, 80, 0], record.Kw("lot"));
        Near(record.Kw("lot"), record.Kw("c"));
        Assert.Empty((await Replay(yaml, record)).Violations);
    }

    [Fact]
    public async Task What_a_curve_gives_up_goes_to_the_other_car()
    {
        // The first car has 100 kW for 30 min and 20 kW from then on, so the second has 100 kW and then 150 kW.
        const string Stepped =
            "capacity_kwh: 100, soc_arrival: 0, soc_target: 1, charge_curve: [[0.5, 150], [0.5, 20]]";
        var record = await Run(TwinOf(Hub(Cars((0, 1, Stepped), (0, 1, "energy_kwh: 500")))), "uncontrolled");
        Near([60, 125], record.Sessions.Select(outcome => outcome.DeliveredKwh), tolerance: 0.5);
    }

    [Fact]
    public async Task A_car_whose_minimum_does_not_fit_waits()
    {
        var cars = Cars((0, 4, "energy_kwh: 100"), (0, 4, "energy_kwh: 100"), (0, 4, "energy_kwh: 100"));
        var record = await Run(TwinOf(Hub($"{cars}, min_charge_kw: 80")), "uncontrolled");
        Assert.Empty(record.Violations);
        Near([200, 100, 0, 0], record.Kw("lot"));
    }

    [Fact]
    public async Task A_schedule_that_asks_too_much_is_a_violation_and_gets_what_there_is()
    {
        var yaml = Hub(Cars((0, 1, "energy_kwh: 140"), (0, 1, "energy_kwh: 80")));
        var record = await Play(yaml, (0, "lot/a", 140), (0, "lot/b", 80));

        var violation = Assert.Single(record.Violations, each => each.Asset == "c");
        Assert.Equal(("cabinet_limit", At(0), At(1)), (violation.Kind, violation.Start, violation.End));
        Assert.Equal(20, violation.Worst, 6);
        Near([120, 80], record.Sessions.Select(outcome => outcome.DeliveredKwh));
    }

    [Fact]
    public async Task The_plan_fills_the_cheapest_hours_up_to_the_limit()
    {
        // A car and a bus need 450 kWh: 200 at 0.1, 200 at 0.2 and 50 at 0.3.
        const string Bus =
            "bus: {type: vehicle, cabinet: c, capacity_kwh: 300, charge_kw: 150, soc_initial: 0, soc_final: 0.75, "
            + "trips: []}";
        var yaml = Hub(Cars((0, 4, "energy_kwh: 225")), $"{Cabinet}\n{Bus}", prices: "[0.3, 0.1, 0.2, 0.4]");
        var plan = PlanOf(yaml);

        Assert.Equal(75, plan.Planned.TotalCost, 3);
        Near([50, 200, 200, 0], plan.Kw("c"), tolerance: 1e-3);
        Assert.Empty((await Replay(yaml, plan)).Violations);
    }

    [Theory]
    [MemberData(nameof(Controllers))]
    public async Task Every_controller_uses_both_cabinets_in_full_and_asks_no_more(string controller)
    {
        // Chargers 1 and 3 are at c, which has 400 kWh in two hours, and charger 2 is at d, which has 100 kWh.
        var cars = Cars((0, 2, "energy_kwh: 200"), (0, 2, "energy_kwh: 100"), (0, 2, "energy_kwh: 200"));
        var yaml = Hub(cars, $"{Cabinet}\nd: {{type: cabinet, limit_kw: 50}}", at: "[c, d]", step: "15min");
        var record = await Run(TwinOf(yaml), controller);

        Assert.DoesNotContain(record.Violations, each => each.Kind != "ev_shortfall");
        Assert.Equal(100, record.Kw("d").Sum() / 4, 3);
        Assert.All(record.Kw("c"), kw => Assert.InRange(kw, 0, 200.001));

        // These two give the first car all that it takes, so that the other is left with too little time.
        if (controller is not ("fcfs" or "edf"))
            Assert.Empty(record.Violations);
    }

    [Theory]
    [InlineData("llf")]
    [InlineData("equal-share")]
    [InlineData("mpc")]
    public async Task Grid_power_that_a_full_cabinet_cannot_pass_goes_to_another(string controller)
    {
        var cars = Cars((0, 1, "energy_kwh: 150"), (0, 1, "energy_kwh: 150"));
        var yaml = Hub(cars, $"{Cabinet}\nd: {{type: cabinet, limit_kw: 30}}", at: "[d, c]", gridKw: 170);
        var record = await Run(TwinOf(yaml), controller);
        Assert.Equal(170, record.Outcome.EvDeliveredKwh, 2);
    }

    [Fact]
    public async Task Between_plans_a_newcomer_takes_power_from_a_car_that_can_wait()
    {
        // The plan charges a at 150 kW at once. Then b comes, and needs 150 kW for all of its 30 min.
        var cars = Cars((0, 4, "energy_kwh: 150"), (0.25, 0.75, "energy_kwh: 75"));
        var record = await Run(TwinOf(Hub($"{cars}, known: on_arrival", prices: "[0.1, 0.2, 0.2, 0.2]")), "mpc");
        Assert.Empty(record.Violations);
    }

    [Fact]
    public void Cars_that_outlast_the_run_get_now_what_the_cabinet_cannot_give_them_later()
    {
        // Their last hour is after the run and has 200 kWh, so 100 of the 300 kWh are bought now although that is dear.
        var cars = Cars((3, 5, "energy_kwh: 150"), (3, 5, "energy_kwh: 150"));
        Assert.Equal(100, PlanOf(Hub(cars, prices: "[0.1, 0.1, 0.1, 0.9]")).Planned.EvDeliveredKwh, 3);
    }

    [Theory]
    [InlineData("uncontrolled")]
    [InlineData("mpc")]
    public async Task A_failed_cabinet_gives_nothing(string controller)
    {
        var fault = Faults("kind: failure, asset: c, at: 2026-01-05T00:00, for: 1h");
        var record = await Run(TwinOf(Hub(Cars((0, 4, "energy_kwh: 150"))) + fault), controller);
        Assert.Empty(record.Violations);
        Assert.Equal(0, record.Kw("lot")[0]);
    }

    [Theory]
    [InlineData("c: {type: cabinet}", "c", "shares neither power nor plugs", 6)]
    [InlineData("c: {type: cabinet, limit_kw: 9, change_over: 1min}", "c", "needs plugs", 6)]
    [InlineData("c: {type: cabinet, plugs: 0}", "c", "out of range", 6)]
    [InlineData(Cabinet, "[c, cc]", "cabinet 'cc', which the twin does not have", 5)]
    public void A_bad_cabinet_is_refused_with_its_line(string cabinet, string at, string cause, int line)
    {
        var problem = Assert.Single(ProblemsOf(Hub("[]", cabinet, at)), each => !each.IsWarning);
        Assert.Contains(cause, problem.Cause, StringComparison.Ordinal);
        Assert.Equal(line, problem.Location.Line);
    }

    private static string Cars(params (double From, double To, string Needs)[] cars) =>
        "["
        + string.Join(", ", cars.Select((car, index) => Car($"{(char)('a' + index)}", car.From, car.To, car.Needs)))
        + "]";

    private static string Hub(
        string sessions,
        string more = Cabinet,
        string at = "c",
        string prices = "0.1",
        string step = "1h",
        int gridKw = 1000
    ) =>
        Yaml(
            $"grid: {{type: grid, import_limit_kw: {gridKw}, buy_price: {prices}}}\n"
                + $"lot: {{type: car_park, chargers: 3, charge_kw: 150, cabinet: {at}, sessions: {sessions}}}\n{more}",
            step: step
        );
}
