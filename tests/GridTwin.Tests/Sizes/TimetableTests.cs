namespace GridTwin.Tests;

public sealed class TimetableTests
{
    public const string Sample =
        "Bus,Departure,Return,km,Days\nA,06:00,09:30,50,mon-fri\nB,18:00,25:15,80.5,\"Mon, Wed\"\n"
        + "A,15:00,19:00,40,mon\n";

    public static string Depot(string file = "trips.csv", string more = "") =>
        Yaml(
            $"{BigGrid}\nbuses: {{type: vehicle, capacity_kwh: 300, charge_kw: 50, soc_initial: 1, kwh_per_km: 2, "
                + $"trips: {{file: '{file}'}}}}",
            hours: 48,
            more: more
        );

    [Fact]
    public void Each_name_is_a_vehicle_with_its_own_trips()
    {
        var vehicles = TwinOf(Depot(), ("trips.csv", Sample)).Expected.Assets.OfType<Vehicle>().ToList();

        Assert.Equal(["buses-A", "buses-B"], vehicles.Select(vehicle => vehicle.Id));
        Assert.Equal(
            [new(At(6), At(9.5), 100), new(At(15), At(19), 80), new(At(30), At(33.5), 100)],
            vehicles[0].Trips
        );
        Assert.Equal([new Trip(At(18), At(25.25), 161)], vehicles[1].Trips);
    }

    [Fact]
    public void What_reality_says_of_the_fleet_holds_for_each_vehicle()
    {
        const string Reality =
            "reality: {assets: {buses: {kwh_per_km: 3, drivers: {late: {share: 1, by: 30min}}}}, "
            + "faults: [{kind: failure, asset: buses, at: 2026-01-05T01:00, for: 1h}]}";
        var world = World.Draw(TwinOf(Depot(more: Reality), ("trips.csv", Sample)), seed: 1);

        var firstTrips = world.Actual.Assets.OfType<Vehicle>().Select(vehicle => vehicle.Trips[0]);
        Assert.Equal([new(At(6), At(10), 150), new(At(18), At(25.75), 241.5)], firstTrips);
        Assert.Equal(["buses-A", "buses-B"], world.Faults.Select(fault => fault.AssetId));
    }

    [Theory]
    [InlineData("15:00,19:00", "09:00,19:00", 4, "before the vehicle is back from the trip on line 2")]
    [InlineData("09:30", "soon", 2, "not a time of day")]
    [InlineData("80.5", "far", 3, "not a usable number")]
    [InlineData("B,", ",", 3, "has no vehicle")]
    [InlineData("km,", "miles,", 1, "no column for distance_km")]
    public void A_faulty_row_is_named_at_its_line(string good, string bad, int line, string words)
    {
        var problem = Assert.Single(ProblemsOf(Depot(), ("trips.csv", Sample.Replace(good, bad))));

        Assert.Contains(words, problem.Cause);
        Assert.Equal(line, problem.Location.Line);
    }

    [Fact]
    public void Days_that_go_unread_are_warned_of() =>
        Assert.Contains(LoadWith(Depot(), ("trips.csv", Sample.Replace("Days", "Runs"))).Warnings, warning =>
            warning.Cause.Contains("'Runs' is not read", StringComparison.Ordinal)
        );
}
