namespace GridTwin.Tests;

public sealed class RuleMinimumTests
{
    private const string NineKw = "grid: {type: grid, import_limit_kw: 9, buy_price: 0.3}";
    private const string SevenKwChargers = "charge_kw: 7, min_charge_kw: 4.2";

    [Theory]
    [InlineData("llf")]
    [InlineData("equal-share")]
    public async Task Three_cars_share_a_connection_that_fits_two_minimums(string rule)
    {
        var cars = "abc".Select(id => Car($"{id}", 0, 4, "energy_kwh: 10"));
        var record = await Run(Park(NineKw, SevenKwChargers, 4, [.. cars]), rule);
        Near([10, 10, 10], Delivered(record));
        Assert.Equal(9, record.Kw("grid")[0], 5);
        Assert.Empty(record.Violations);
    }

    [Theory]
    [InlineData("fcfs", 10, 4.8, 4.2)]
    [InlineData("edf", 10, 4.8, 4.2)]
    [InlineData("llf", 10, 4.8, 4.2)]
    [InlineData("cheapest-hours", 10, 4.8, 4.2)]
    [InlineData("peak-shaving:peak_kw=9", 10, 4.8, 4.2)]
    [InlineData("fcfs", 28, 7, 0)]
    [InlineData("llf", 28, 7, 0)]
    [InlineData("self-consumption", 28, 7, 0)]
    public async Task The_urgent_car_makes_room_only_if_it_can_afford_to(string rule, int kwh, double a, double b)
    {
        string[] cars = [Car("a", 0, 4, $"energy_kwh: {kwh}"), Car("b", 0, 12, "energy_kwh: 10")];
        Near([a, b], Delivered(await Run(Park(NineKw, SevenKwChargers, 1, cars), rule)));
    }

    [Fact]
    public async Task Cars_that_will_all_leave_short_use_the_whole_connection()
    {
        var cars = "abc".Select(id => Car($"{id}", 0, 4, "energy_kwh: 30"));
        var record = await Run(Park(NineKw, SevenKwChargers, 4, [.. cars]), "llf");
        Assert.Equal(36, Delivered(record).Sum(), 5);
    }

    [Fact]
    public async Task Room_is_made_behind_a_feeder()
    {
        var site = BigGrid + "\ncable: {type: converter, to: yard, rating_kw: 9}";
        string[] cars = [Car("a", 0, 4, "energy_kwh: 10"), Car("b", 0, 12, "energy_kwh: 10")];
        var record = await Run(Park(site, SevenKwChargers + ", bus: yard", 1, cars), "edf");
        Near([4.8, 4.2], Delivered(record));
        Assert.Empty(record.Violations);
    }

    [Theory]
    [InlineData("uncontrolled")]
    [InlineData("llf")]
    [InlineData("equal-share")]
    [InlineData("cheapest-hours")]
    [InlineData("self-consumption")]
    [InlineData("peak-shaving")]
    public async Task A_car_rated_below_the_minimum_charges_at_its_rating(string rule)
    {
        var site = "grid: {type: grid, import_limit_kw: 4, buy_price: 0.3}";
        var car = Car("a", 0, 5.5, "energy_kwh: 10, charge_kw: 3.7");
        var record = await Run(Park(site, "charge_kw: 11, min_charge_kw: 4.2", 6, [car]), rule);
        Near([10], Delivered(record));
        Assert.Empty(record.Violations);
    }

    [Fact]
    public async Task Only_the_car_whose_own_minimum_fits_takes_the_surplus()
    {
        string[] cars =
        [
            Car("a", 0, 24, "energy_kwh: 10, min_charge_kw: 1.8"),
            Car("b", 0, 24, "energy_kwh: 10, min_charge_kw: 1.4"),
        ];
        var site = NineKw + "\npv: {type: pv, power_kw: 1.5}";
        Near([0, 3], Delivered(await Run(Park(site, "charge_kw: 7", 2, cars), "self-consumption")));
    }

    [Fact]
    public async Task Equal_shares_leave_a_higher_minimum_its_power()
    {
        string[] cars =
        [
            Car("a", 0, 24, "energy_kwh: 10, min_charge_kw: 1.4"),
            Car("b", 0, 24, "energy_kwh: 10, min_charge_kw: 5"),
            Car("c", 0, 24, "energy_kwh: 10, min_charge_kw: 4"),
            Car("d", 0, 24, "energy_kwh: 10"),
        ];
        Near([2, 5, 0, 2], Delivered(await Run(Park(NineKw, "charge_kw: 7", 1, cars), "equal-share")));
    }

    [Theory]
    [InlineData("llf")]
    [InlineData("equal-share")]
    [InlineData("cheapest-hours")]
    public async Task A_tapering_car_charges_where_only_its_draw_fits(string rule)
    {
        // At 98% the taper leaves less than the connection's 3 kW.
        var site = "grid: {type: grid, import_limit_kw: 3, buy_price: 0.3}";
        var car = Car("a", 0, 3, "capacity_kwh: 50, soc_arrival: 0.98, soc_target: 0.99");
        var record = await Run(Park(site, SevenKwChargers + ", taper: cccv", 4, [car]), rule);
        Near([0.5], Delivered(record));
        Assert.Empty(record.Violations);
    }

    private static Twin Park(string site, string chargers, int hours, string[] cars)
    {
        var park = $"lot: {{type: car_park, chargers: 4, {chargers}, sessions: [{string.Join(", ", cars)}]}}";
        return TwinOf(Yaml($"{site}\n{park}", hours, "15min"));
    }

    private static IEnumerable<double> Delivered(RunRecord record) =>
        record.Sessions.OrderBy(outcome => outcome.Session.Id).Select(outcome => outcome.DeliveredKwh);
}
