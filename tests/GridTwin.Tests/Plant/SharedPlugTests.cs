namespace GridTwin.Tests;

/// <summary>Cars and buses of 100 kW that take turns at a plug, with a change-over of 10 min.</summary>
public sealed class SharedPlugTests
{
    [Fact]
    public async Task Cars_wait_and_are_served_in_order_of_arrival()
    {
        // a has 0:00 to 1:00, b has 1:10 to 2:10, and c has 2:20 to 3:20 although it leaves before b.
        var yaml = Depot(Park((0, 6, 100), (0.25, 6, 100), (0.5, 4, 100)));
        var record = await Run(TwinOf(yaml), "uncontrolled");

        Assert.Empty(record.Violations);
        Assert.Equal([("lot/a", 0), ("lot/b", 70), ("lot/c", 140)], Connections(record));
        Near([100, 500 / 6.0, 500 / 6.0, 200 / 6.0, 0, 0], record.Kw("lot"));
        Assert.Empty((await Replay(yaml, record)).Violations);
    }

    [Fact]
    public async Task A_schedule_that_leaves_no_time_to_change_over_is_a_violation()
    {
        var record = await Play(
            Depot(Park((0, 2, 100), (0, 2, 100))),
            (0, "lot/a", 100),
            (1, "lot/a", 0),
            (1, "lot/b", 100)
        );

        var violation = Assert.Single(record.Violations, each => each.Asset == "c");
        Assert.Equal(("no_free_plug", At(1), At(70 / 60.0)), (violation.Kind, violation.Start, violation.End));
        Assert.Equal(100 / 6.0, record.Outcome.EvShortfallKwh, 4);
    }

    [Fact]
    public async Task A_car_that_pauses_needs_no_change_over()
    {
        var yaml = Depot(Park((0, 2, 100), (0, 2, 0)));
        var record = await Play(yaml, (0, "lot/a", 100), (0.5, "lot/a", 0), (0.55, "lot/a", 100));
        Assert.Empty(record.Violations);
    }

    [Theory]
    [MemberData(nameof(CabinetTests.Controllers), MemberType = typeof(CabinetTests))]
    public async Task Every_controller_serves_three_cars_that_just_fit_with_two_change_overs(string controller)
    {
        const double Hours = 200 / 60.0;
        var yaml = Depot(Park((0, Hours, 100), (0, Hours, 100), (0, Hours, 100)), step: "15min");
        var record = await Run(TwinOf(yaml), controller);

        Assert.Empty(record.Violations);
        Assert.Equal([0, 70, 140], Connections(record).Select(each => each.Minute));
    }

    [Theory]
    [InlineData("llf")]
    [InlineData("edf")]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_long_stay_gives_way_once_to_a_short_one(string controller)
    {
        var record = await Run(TwinOf(Depot(Park((0, 6, 400), (1, 2.5, 100)))), controller);
        Assert.Empty(record.Violations);
        Assert.Equal(["lot/a", "lot/b", "lot/a"], Connections(record).Select(each => each.Id));
    }

    [Theory]
    [InlineData("llf")]
    [InlineData("fcfs")]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_bus_that_has_enough_for_its_trip_lets_the_next_one_charge(string controller)
    {
        // Filling a bus takes three hours, but its trip needs only one.
        var record = await Run(TwinOf(Depot(Buses(3, leave: "03:30", kwh: 100))), controller);
        Assert.Empty(record.Violations);
    }

    [Theory]
    [InlineData("uncontrolled", 2)]
    [InlineData("llf", 3)] // The first gives way once it has enough for its trip, and fills up afterwards.
    public async Task Buses_do_not_pass_the_plug_back_and_forth_for_their_self_discharge(string controller, int turns)
    {
        var buses = Buses(2, leave: "05:50", kwh: 280)
            .Replace("soc_initial: 0,", "soc_initial: 0.8, soc_final: 0, self_discharge_per_day: 0.02,");
        var record = await Run(TwinOf(Depot(buses, step: "15min")), controller);

        Assert.Empty(record.Violations);
        Assert.Equal(turns, Connections(record).Count);
    }

    [Theory]
    [InlineData(1, 3, 100, "03:00", 1000, 100 / 3.0)] // Two change-overs take 20 min out of three hours.
    [InlineData(1, 3, 50, "03:20", 50, 0)] // The grid's limit makes each take an hour.
    [InlineData(2, 4, 100, "02:10", 1000, 0)]
    [InlineData(2, 3, 200, "03:20", 1000, 0)] // One bus must have the start of one plug and the end of the other.
    public async Task A_plan_misses_only_what_it_must_and_can_be_played(
        int plugs,
        int buses,
        int kwh,
        string leave,
        int gridKw,
        double shortKwh
    )
    {
        var yaml = Depot(Buses(buses, leave, kwh), plugs, gridKw);
        var plan = PlanOf(yaml);
        var played = await Replay(yaml, plan);

        Assert.Equal(shortKwh, plan.Planned.EvShortfallKwh, 2);
        Assert.Equal(shortKwh, played.Outcome.EvShortfallKwh, 2);
        Assert.All(played.Violations, violation => Assert.Equal("ev_shortfall", violation.Kind));
    }

    [Fact]
    public async Task The_change_over_pushes_some_energy_out_of_the_cheap_hours()
    {
        // The two cheap hours hold 110 min of charging, and the last 10 min cost 0.3.
        var yaml = Depot(Park((0, 6, 100), (0, 6, 100)), prices: "[0.3, 0.3, 0.1, 0.1, 0.3, 0.3]");
        var plan = PlanOf(yaml);

        Assert.Equal((1100 / 6.0 * 0.1) + (100 / 6.0 * 0.3), plan.Planned.TotalCost, 2);
        Assert.Empty((await Replay(yaml, plan)).Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    public async Task Cars_that_no_plan_knows_take_turns_too(string controller)
    {
        var park = Park((0.1, 4, 100), (0.2, 4, 100), (0.3, 4, 100))
            .Replace("sessions:", "known: on_arrival, sessions:");
        Assert.Empty((await Run(TwinOf(Depot(park)), controller)).Violations);
    }

    [Fact]
    public async Task An_outside_controller_sees_who_has_the_plug()
    {
        var world = World.Draw(TwinOf(Depot(Park((0, 6, 100), (0, 6, 100)))), 1);
        var watcher = new PlugWatcher(new SiteViewTranslator(world.Knowledge()));
        await using var simulator = new Simulator(1);
        await simulator.PlayAsync(world, (_, _, _) => watcher);

        var view = watcher.Views.Last(each => each.Time == At(0.5).ToDateTimeOffset());
        var cabinet = Assert.Single(view.Cabinets);
        Assert.Equal(("c", null, 1), (cabinet.Id, cabinet.LimitKw, cabinet.Plugs));
        Assert.Equal(new Api.PlugView { Vehicle = "lot/a" }, Assert.Single(cabinet.BusyPlugs));
        Assert.All(view.Cars, car => Assert.Equal("c", car.Cabinet));
    }

    private static List<(string Id, int Minute)> Connections(RunRecord record) =>
        [
            .. record
                .Events.Where(entry => entry.Kind == "connected")
                .Select(entry => (entry.Asset, (int)Math.Round((entry.Time - At(0)).TotalMinutes))),
        ];

    private static string Park(params (double From, double To, int Kwh)[] cars)
    {
        var sessions = cars.Select(
            (car, index) => Car($"{(char)('a' + index)}", car.From, car.To, $"energy_kwh: {car.Kwh}")
        );
        return "lot: {type: car_park, chargers: 3, charge_kw: 100, cabinet: c, "
            + $"sessions: [{string.Join(", ", sessions)}]}}";
    }

    private static string Buses(int count, string leave, int kwh)
    {
        var trip = $"{{leave: \"{leave}\", back: \"23:00\", energy_kwh: {kwh}}}";
        var bus = $"{{type: vehicle, cabinet: c, capacity_kwh: 300, charge_kw: 100, soc_initial: 0, trips: [{trip}]}}";
        return string.Join("\n", Enumerable.Range(1, count).Select(number => $"bus{number}: {bus}"));
    }

    private static string Depot(
        string vehicles,
        int plugs = 1,
        int gridKw = 1000,
        string prices = "0.1",
        string step = "1h"
    ) =>
        Yaml(
            $"grid: {{type: grid, import_limit_kw: {gridKw}, buy_price: {prices}}}\n"
                + $"c: {{type: cabinet, plugs: {plugs}, change_over: 10min}}\n{vehicles}",
            hours: 6,
            step
        );

    /// <summary>Charges the first car, and keeps what it is shown each half hour.</summary>
    private sealed class PlugWatcher(SiteViewTranslator translator) : IController
    {
        public List<Api.SiteView> Views { get; } = [];

        public ValueTask<Decision> DecideAsync(Observation observation)
        {
            Views.Add(translator.ViewOf(observation));
            var setPoints = new Dictionary<string, SetPoint> { ["lot/a"] = new(100) };
            return new(new Decision(setPoints, observation.Now + Duration.FromMinutes(30)));
        }
    }
}
