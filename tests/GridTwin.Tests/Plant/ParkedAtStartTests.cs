namespace GridTwin.Tests;

/// <summary>Cars that were plugged in before the run, which starts at midnight.</summary>
public sealed class ParkedAtStartTests
{
    private const string Key = "count_parked_at_start: true, ";
    private const string Log = "{file: log.csv}";
    private const string Nightly = "{per_day: 1, arrival: \"22:00\", stay: 8h, energy_kwh: 24}";

    private static readonly string Listed = $"[{Car("early", -2, 7, "energy_kwh: 20")}]";

    [Theory]
    [InlineData("uncontrolled")]
    [InlineData("llf")]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_listed_car_needs_what_the_list_says(string controller)
    {
        var record = await Run(TwinOf(Site(Listed)), controller);
        Assert.Equal(6, record.Outcome.TotalCost, 4);
        Assert.Single(record.Sessions);
        Assert.Empty(LoadWith(Site(Listed)).Warnings);
    }

    [Fact]
    public async Task Without_the_key_the_car_is_left_out_and_the_warning_names_the_key()
    {
        var loaded = LoadWith(Site(Listed, key: ""));
        Assert.Contains("count_parked_at_start", Assert.Single(loaded.Warnings).Fix, StringComparison.Ordinal);
        Assert.Empty((await Run(loaded.Twin, "uncontrolled")).Sessions);
    }

    [Theory]
    [InlineData("energy_kwh", "24", 18)]
    [InlineData("capacity_kwh,soc_arrival,soc_target", "50,0.2,1", 30)]
    [InlineData("capacity_kwh,soc_arrival,soc_target", "50,1,0.5", 0)]
    public async Task A_logged_car_still_needs_the_share_of_its_stay_that_is_left(
        string columns,
        string cells,
        double kwh
    )
    {
        var log =
            $"arrival,departure,{columns}\n2026-01-04 22:00,2026-01-05 06:00,{cells}\n"
            + $"2026-01-04 20:00,2026-01-05 00:00,{cells}\n";
        var record = await Run(TwinOf(Site(Log), ("log.csv", log)), "uncontrolled");
        Assert.Equal(kwh, record.Outcome.EvDeliveredKwh, 5);
        Assert.Single(record.Sessions);
    }

    [Theory]
    [InlineData("2026-01-05 06:00", 1)]
    [InlineData("2026-01-04 23:00", 0)]
    public void A_row_that_is_skipped_is_reported_if_the_car_was_still_there(string departure, int warnings)
    {
        var log = $"arrival,departure,energy_kwh\n2026-01-04 22:00,{departure},\n2026-01-05 07:00,2026-01-05 08:00,5\n";
        Assert.Equal(warnings, LoadWith(Site(Log), ("log.csv", log)).Warnings.Count);
    }

    [Fact]
    public void The_history_keeps_the_whole_stay_and_an_overdue_driver_is_expected_to_leave_soon()
    {
        const string Rows =
            "arrival,departure,energy_kwh,stated_departure,stated_energy_kwh\n"
            + "2026-01-04 22:00,2026-01-05 06:00,24,2026-01-04 23:00,40\n";
        var world = World.Draw(TwinOf(Site(Log), ("log.csv", Rows)), 1);

        var past = Assert.Single(world.Knowledge().History["lot"].Sessions);
        Assert.Equal((At(-2), 40), (past.Arrival, past.NeededKwh));

        var stated = world.Actual.Assets.OfType<CarPark>().Single().ArrivingIn(world.Actual.Time).Single().AsStated();
        Assert.Equal((At(0), At(1), 30), (stated.Arrival, stated.Departure, stated.NeededKwh));
    }

    [Theory]
    [InlineData(Nightly, "{}", 18)]
    [InlineData(Nightly, "{drivers: {stay_away: {share: 1}, late: {share: 1, by: 5h}}}", 18)]
    [InlineData(Nightly, "{drivers: {leave_early: {share: 1, by: 5h}}}", 10)]
    [InlineData("[]", $"{{drivers: {{unannounced: {Nightly}}}}}", 18)]
    [InlineData("[]", $"{{sessions: {Nightly}}}", 18)]
    public async Task A_drawn_car_is_there_whatever_its_driver_does_later(string sessions, string reality, double kwh)
    {
        var twin = TwinOf(Site(sessions, more: $"reality: {{assets: {{lot: {reality}}}}}"));
        foreach (var variant in new[] { twin, World.WithFixedSessions(twin, 1) })
            Assert.Equal(kwh, (await Run(variant, "uncontrolled")).Outcome.EvDeliveredKwh, 5);
    }

    [Fact]
    public async Task Reality_can_say_what_became_of_the_car()
    {
        var reality = $"reality: {{assets: {{lot: {{sessions: [{Car("early", -2, 1, "energy_kwh: 25")}]}}}}}}";
        var record = await Run(TwinOf(Site(Listed, more: reality)), "uncontrolled");
        Assert.Equal(15, record.Outcome.EvShortfallKwh, 5);
    }

    [Fact]
    public async Task It_keeps_its_charger_from_a_car_that_arrives_at_the_start()
    {
        var sessions = $"[{Car("new", 0, 7, "energy_kwh: 5")}, {Car("early", -2, 7, "energy_kwh: 20")}]";
        var record = await Run(TwinOf(Site(sessions)), "uncontrolled");
        Assert.Equal(5, record.Outcome.EvShortfallKwh, 5);
    }

    private static string Site(string sessions, string key = Key, string more = "") =>
        Yaml(
            "grid: {type: grid, import_limit_kw: 50, buy_price: 0.3}\n"
                + $"lot: {{type: car_park, chargers: 1, charge_kw: 10, {key}sessions: {sessions}}}",
            hours: 8,
            more: more
        );
}
