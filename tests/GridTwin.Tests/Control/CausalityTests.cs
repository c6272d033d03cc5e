namespace GridTwin.Tests;

/// <summary>Two worlds that are alike until a time get the same set-points until then, whatever follows.</summary>
public sealed class CausalityTests
{
    private const string Assets = """
        grid: {type: grid, import_limit_kw: 30, demand_charge_per_kw: 1,
          buy_price: {every: 4h, repeat: true, values: [0.2, 0.3, 0.25, 0.1, 0.4, 0.15]}}
        office: {type: load, power_kw: 8}
        battery: {type: battery, capacity_kwh: 30, charge_kw: 10, charge_efficiency: 0.9, soc_initial: 0.5}
        logged: {type: car_park, chargers: 4, charge_kw: 7, sessions: {file: log.csv}}
        booked: {type: car_park, chargers: 8, charge_kw: 7, sessions: [
          {arrival: 2026-01-05T01:00, departure: 2026-01-05T09:00, energy_kwh: 12},
          {arrival: 2026-01-05T07:00, departure: 2026-01-05T20:00, capacity_kwh: 60, soc_arrival: 0.3, soc_target: 0.8},
          {arrival: 2026-01-05T14:00, departure: 2026-01-05T22:00, energy_kwh: 20}]}
        van: {type: vehicle, capacity_kwh: 60, charge_kw: 11, soc_initial: 0.4, trips: [
          {leave: "09:00", back: "13:00", energy_kwh: 15}, {leave: "18:00", back: "21:00", energy_kwh: 30}]}
        """;

    private const string Habits = """
        late: {share: 0.5, by: {min: 10min, max: 50min}}, leave_early: {share: 0.5, by: {min: 10min, max: 2h}},
              emptier: {share: 0.5, by_kwh: {min: 1, max: 5}}
        """;

    private const string Unannounced =
        """{per_day: 3, arrival: {min: "06:00", max: "18:00"}, stay: 5h, energy_kwh: 8}""";

    private const string AfternoonFaults = """
        {kind: outage, at: 2026-01-05T12:00, for: 1h},
            {kind: price_spike, add_per_kwh: 1, at: 2026-01-05T14:00, for: 2h},
            {kind: grid_limit, limit_kw: 20, at: 2026-01-05T15:00, for: 2h, notice: 3h},
            {kind: failure, asset: battery, at: 2026-01-05T17:00, for: 3h}
        """;

    // Drivers leave earlier and take less than they state. The hour HH and the need KWH show only after noon.
    private const string Log = """
        arrival,departure,energy_kwh,stated_departure,stated_energy_kwh
        2026-01-01 08:00,2026-01-01 15:00,12,2026-01-01 17:00,20
        2026-01-01 13:00,2026-01-01 18:00,10,2026-01-01 18:30,15
        2026-01-02 09:00,2026-01-02 14:00,15,2026-01-02 17:00,30
        2026-01-02 14:00,2026-01-02 19:00,9,2026-01-02 18:00,10
        2026-01-05 05:00,2026-01-05 10:10,6,2026-01-05 11:00,14
        2026-01-04 22:00,2026-01-05 HH:00,KWH,2026-01-05 16:00,40
        2026-01-05 09:30,2026-01-05 HH:20,KWH,2026-01-05 19:00,35
        2026-01-05 11:00,2026-01-05 HH:40,KWH,2026-01-05 18:00,25
        2026-01-05 HH:00,2026-01-05 23:00,KWH,2026-01-05 22:00,KWH
        """;

    private static readonly Instant Noon = At(12);

    public static MatrixTheoryData<string, int> Cases => new(["mpc", "day-ahead"], [1, 2]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task No_set_point_before_noon_depends_on_the_afternoon(string controller, int seed)
    {
        var calm = await RunIn(Calm(seed), controller);
        var rough = await RunIn(Rough(seed), controller);

        Assert.Equal(Morning(calm), Morning(rough));
        Assert.NotEqual(calm.Outcome.Objective, rough.Outcome.Objective);
    }

    [Fact]
    public async Task The_oracles_morning_does_depend_on_the_afternoon() =>
        Assert.NotEqual(Morning(await RunIn(Calm(1), "oracle")), Morning(await RunIn(Rough(1), "oracle")));

    private static World Calm(int seed) => Draw(seed, leaveHour: 20, needKwh: 20, afternoonKw: 6, faults: "");

    private static World Rough(int seed)
    {
        var world = Draw(seed, leaveHour: 13, needKwh: 33, afternoonKw: 18, AfternoonFaults);

        // What the habits drew for the afternoon changes too, while their statistics stay the same.
        var actual = world
            .Actual.MapAssets<Vehicle>(van => van with { Trips = [.. van.Trips.Select(Roughen)] })
            .MapAssets<CarPark>(park =>
                park.Id == "booked" ? park with { Sessions = [.. park.Sessions.SelectMany(Roughen)] } : park
            );
        return world with { Actual = actual };
    }

    private static Trip Roughen(Trip trip)
    {
        var delay = trip.Return > Noon ? Duration.FromMinutes(40) : Duration.Zero;
        return trip.Departure > Noon
            ? new Trip(trip.Departure - delay, trip.Return + delay, trip.EnergyKwh + 8)
            : trip with
            {
                Return = trip.Return + delay,
            };
    }

    private static Session[] Roughen(Session session)
    {
        if (session.Arrival > Noon)
            return [];
        if (session.Departure <= Noon)
            return [session];
        return [session with { Departure = At(12.1), StatedDeparture = session.AsStated().Departure }];
    }

    private static World Draw(int seed, int leaveHour, int needKwh, int afternoonKw, string faults)
    {
        var reality = $$$"""
            reality:
              faults: [{{{faults}}}]
              assets:
                office: {power_kw: {actual: {every: 6h, values: [7, 10, {{{afternoonKw}}}, 9]}, known: past}}
                van: {drivers: { {{{Habits}}} }}
                booked: {drivers: { {{{Habits}}},
                  unannounced: {{{Unannounced}}} }}
            """;
        var log = Log.Replace("HH", $"{leaveHour}", StringComparison.Ordinal)
            .Replace("KWH", $"{needKwh}", StringComparison.Ordinal);
        return World.Draw(TwinOf(Yaml(Assets, hours: 24, more: reality), ("log.csv", log)), seed);
    }

    private static async Task<RunRecord> RunIn(World world, string controller)
    {
        await using var simulator = new Simulator(1);
        return await simulator.RunAsync(world, Controllers.Prepare(new(controller, Exact)));
    }

    private static List<ScheduleRow> Morning(RunRecord run) => [.. run.Schedule.Where(row => row.Time < Noon)];
}
