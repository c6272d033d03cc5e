using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

public sealed class WiringFileTests
{
    private const string Log =
        "station_id,arrival,departure,energy_kwh,phases\n"
        + "b,2026-01-05 00:00,2026-01-05 02:00,50,1\n"
        + ",2026-01-05 00:10,2026-01-05 02:00,50,\n"
        + "A,2026-01-05 01:00,2026-01-05 02:00,50,2\n";

    private static string Logged(string stations) =>
        Yaml($"{GridOf(100)}\nlot: {{type: car_park, stations: {stations}, sessions: {{file: log.csv}}}}");

    private static List<string> Describe(LoadedTwin loaded) =>
        [
            .. loaded
                .Twin.Expected.Assets.OfType<CarPark>()
                .Single()
                .Hardware.Stations!.All.Select(station =>
                    $"{station.Id}: {station.Wiring} {station.Levels.MinA}-{station.Levels.MaxA}"
                ),
        ];

    [Fact]
    public void The_short_form_numbers_and_rotates_stations()
    {
        var lot = Lot("{id: a, count: 3, max_a: 16}, {count: 2, phases: [L1-L2], max_a: 32}, {phases: L3, max_a: 10}");

        Assert.Equal(
            [
                "a1: L1, L2, L3 0-16",
                "a2: L2, L3, L1 0-16",
                "a3: L3, L1, L2 0-16",
                "s4: L1-L2 0-32",
                "s5: L2-L3 0-32",
                "s6: L3 0-10",
            ],
            Describe(LoadWith(Yaml($"{lot}\n{GridOf(100)}")))
        );
    }

    [Theory]
    [InlineData("id,phases,max_a\na,L2 L3 L1,16\nb,L1-L2,31.5\n")]
    [InlineData("\uFEFFStation;Wiring;Max (A);Note\r\na;l2, l3, l1;16;x\r\nb;L1 – L2;31,5;\r\n;;;\r\n")]
    [InlineData("id,phases,max_a,min_a\na,\"[L2, L3, L1]\",16,\nb,L1-L2,31.5,6\n")]
    [InlineData("evse_id\tphase\tmax_a\na\tL2-L3-L1\t16\nb\tL1-L2\t31.5\n")]
    public void A_table_reads_as_people_save_it(string table)
    {
        var loaded = LoadWith(Yaml($"{GridOf(100)}\n{Lot("{file: stations.csv, min_a: 6}")}"), ("stations.csv", table));

        Assert.Equal(["a: L2, L3, L1 6-16", "b: L1-L2 6-31.5"], Describe(loaded));
        Assert.Empty(loaded.Warnings);
    }

    [Fact]
    public async Task A_log_is_routed_by_its_station_column_and_other_cars_keep_clear()
    {
        var twin = TwinOf(
            Logged("[{id: a, max_a: 16}, {id: b, phases: [L3, L1, L2], max_a: 20}, {id: c, max_a: 10}]"),
            ("log.csv", Log)
        );
        var run = await Run(twin, "uncontrolled");

        Assert.Equal(["b", "c", "a"], run.Sessions.Select(outcome => outcome.Session.Station));
        Near([26, 26, 30], run.PeaksA("grid"));
    }

    [Fact]
    public void A_column_that_names_none_of_the_stations_gets_a_warning()
    {
        var warning = Assert.Single(LoadWith(Logged("{count: 3, max_a: 16}"), ("log.csv", Log)).Warnings);

        Assert.Contains("'station_id' names none of the car park's stations", warning.Cause);
    }

    [Fact]
    public void An_unknown_station_in_a_log_is_an_error_at_its_row()
    {
        var problem = Assert.Single(ProblemsOf(Logged("[{id: a, max_a: 16}, {id: bb, max_a: 16}]"), ("log.csv", Log)));

        Assert.Equal(("log.csv", 2), (Path.GetFileName(problem.Location.File), problem.Location.Line));
        Assert.Contains("no station 'b'", problem.Cause);
    }

    [Fact]
    public async Task A_second_car_at_one_station_gets_a_warning_and_another_station()
    {
        var loaded = LoadWith(
            Yaml(
                $"{GridOf(100)}\n"
                    + $"{Lot("{count: 2, max_a: 16}", "energy_kwh: 5, station: s2", "energy_kwh: 5, station: s2")}"
            )
        );
        var run = await Run(loaded.Twin, "uncontrolled");

        Assert.Contains("Two cars are at the station 's2'", Assert.Single(loaded.Warnings).Cause);
        Assert.Equal(["s2", "s1"], run.Sessions.Select(outcome => outcome.Session.Station));
    }

    [Theory]
    [InlineData("a: {type: panel, from: x, to: x, limit_a: 10}", "closes a loop")]
    [InlineData("a: {type: panel, from: yard, to: main, limit_a: 10}", "closes a loop")]
    [InlineData("a: {type: panel, to: yard, limit_a: 10}", "which 'board' already supplies")]
    [InlineData("a: {type: converter, to: yard, rating_kw: 10}", "which 'board' already supplies")]
    [InlineData("a: {type: panel, from: yardd, to: x, limit_a: 10}", "Did you mean 'yard'?")]
    [InlineData(
        "a: {type: panel, from: yard, to: x, limit_a: 10, phases: [L3]}",
        "uses L3, which 'board' does not have"
    )]
    [InlineData("a: {type: load, bus: yard, power_kw: 1, phases: [L2-L3]}", "uses L3, which 'board' does not have")]
    [InlineData("a: {type: load, bus: board, power_kw: 1}", "Name the bus that it supplies, which is 'yard'")]
    [InlineData("a: {type: load, power_kw: 1, phases: 2}", "does not name phases")]
    [InlineData("a: {type: load, power_kw: 1, phases: [L1, L1]}", "names a phase twice")]
    [InlineData("a: {type: load, power_kw: 1, phases: [L1-L1]}", "joins a line to itself")]
    [InlineData("a: {type: load, power_kw: 1, power_factor: 0}", "out of range")]
    [InlineData("a: {type: car_park, sessions: [], stations: [{bus: yard, max_a: 16}]}", "'s1' uses L3")]
    [InlineData("a: {type: car_park, sessions: [], stations: [{bus: yrd, max_a: 16}]}", "Did you mean 'yard'?")]
    [InlineData("a: {type: car_park, sessions: [], stations: [{max_a: 5, min_a: 6}]}", "min_a (6) is above max_a (5)")]
    [InlineData("a: {type: car_park, sessions: [], stations: [{id: s2, max_a: 5}, {max_a: 5}]}", "described already")]
    [InlineData("a: {type: car_park, sessions: [], stations: []}", "has no station")]
    [InlineData("a: {type: car_park, sessions: [], charge_kw: 7, stations: {max_a: 5}}", "together with stations")]
    public void Bad_wiring_is_one_error_at_its_line(string asset, string message)
    {
        var problem = Assert.Single(
            ProblemsOf(Yaml($"{GridOf(100)}\nboard: {{type: panel, to: yard, limit_a: 32, phases: [L1, L2]}}\n{asset}"))
        );

        Assert.Equal(6, problem.Location.Line);
        Assert.Contains(message, $"{problem.Cause} {problem.Fix}");
    }

    [Theory]
    [InlineData("a: {type: panel, to: yard, limit_a: 32}")]
    [InlineData("a: {type: load, power_kw: 1, phases: [L1]}")]
    [InlineData("a: {type: car_park, sessions: [], stations: {max_a: 16}}")]
    public void Amps_and_phases_need_a_voltage(string asset) =>
        Assert.Contains("needs the grid's voltage", Assert.Single(ProblemsOf(Yaml($"{BigGrid}\n{asset}"))).Cause);
}
