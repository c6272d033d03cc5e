namespace GridTwin.Tests;

/// <summary>A charger's one plug, and each car's own minimum power.</summary>
public sealed class ChargerTests
{
    private const string Log = "{file: log.csv, columns: {charge_kw: Most, min_charge_kw: Least}}";
    private const string Drawn = "per_day: 1, arrival: \"00:00\", stay: 2h, energy_kwh: 9";

    [Theory]
    [InlineData("uncontrolled")]
    [InlineData("llf")]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task One_charger_serves_one_of_two_buses(string controller)
    {
        var buses = $"[{Car("a", 0, 1, "energy_kwh: 100")}, {Car("b", 0, 1, "energy_kwh: 100")}]";
        var yaml = Yaml($"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 100, sessions: {buses}}}");
        var record = await Run(TwinOf(yaml), controller);

        Assert.Equal(100, record.Outcome.EvShortfallKwh, 4);
        Near([100, 0, 0, 0], record.Kw("lot"), tolerance: 1e-4);
        Assert.Single(record.Sessions, outcome => outcome.End == SessionEnd.TurnedAway);
    }

    [Fact]
    public async Task Each_car_starts_at_its_own_minimum()
    {
        var fussy = Car("a", 0, 2, "energy_kwh: 9, min_charge_kw: 1.8");
        var modest = Car("b", 0, 2, "energy_kwh: 9, min_charge_kw: 1.4");
        var record = await Play(Site($"[{fussy}, {modest}]"), (0, "lot/a", 1.5), (0, "lot/b", 1.5));
        Near([0, 3], record.Sessions.Select(outcome => outcome.DeliveredKwh));
    }

    [Theory]
    [InlineData(Log)]
    [InlineData($"{{{Drawn}, min_charge_kw: 1.8}}")]
    public void A_log_and_a_description_give_a_car_its_minimum(string sessions)
    {
        var site = World.Draw(TwinOf(Site(sessions), LogWith(ratedKw: 7)), 1).Expected;
        var park = site.Assets.OfType<CarPark>().Single();
        Assert.Equal(1.8, park.MinChargeKwOf(park.ArrivingIn(site.Time).Single()));
    }

    [Theory]
    [InlineData(Log)]
    [InlineData($"{{{Drawn}, min_charge_kw: {{min: 1.8, max: 2}}, charge_kw: {{values: [0.5, 1]}}}}")]
    [InlineData(
        "[{arrival: 2026-01-05T00:00, departure: 2026-01-05T02:00, energy_kwh: 9, charge_kw: 1, min_charge_kw: 1.8}]"
    )]
    public void A_minimum_above_the_cars_own_rating_is_refused(string sessions)
    {
        var problem = Assert.Single(ProblemsOf(Site(sessions), LogWith(ratedKw: 1)));
        Assert.Contains("min_charge_kw (1.8) is above charge_kw (1)", problem.Cause, StringComparison.Ordinal);
    }

    private static (string Name, string Content) LogWith(int ratedKw) =>
        ("log.csv", $"arrival,departure,energy_kwh,Most,Least\n2026-01-05 00:00,2026-01-05 02:00,9,{ratedKw},1.8\n");

    private static string Site(string sessions) =>
        Yaml($"{BigGrid}\nlot: {{type: car_park, chargers: 2, charge_kw: 11, min_charge_kw: 4, sessions: {sessions}}}");
}
