using GridTwin.Api;
using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

/// <summary>What outside controllers are shown of panels, stations and converters.</summary>
public sealed class WiringViewTests : IDisposable
{
    private const string Board = "board: {type: panel, to: garage, limit_a: 32}";
    private const string Hungry = "energy_kwh: 99";
    private readonly Scratch _folder = new();

    public static TheoryData<string, double> TightSites =>
        new()
        {
            // Three cars could draw 48 A. They get the board's 32 A for four hours.
            {
                $"{GridOf(125)}\n{Board}\n{Lot($"{{count: 3, bus: garage, {Stepped}}}", Hungry, Hungry, Hungry)}",
                4 * 32 * ThreePhaseKwPerA
            },
            // The first takes 32 A. The second is 60° off on L1, where 32² + 32 x + x² = 50² gives x = 25.617 A.
            {
                $"{GridOf(50)}\n{Lot("{phases: [L1-L2], max_a: 32}, {phases: [L3-L1], max_a: 32}", Hungry, Hungry)}",
                4 * 57.617 * 0.4
            },
            // A single-phase car may add 10 A to a balanced load.
            {
                $"{GridOf(50, "unbalance_limit_a: 10, buy_price: 0.2")}\nhall: {{type: load, power_kw: 9}}\n"
                    + $"{Lot($"{{{Stepped}}}", $"phases: 1, {Hungry}")}",
                4 * 10 * LineKwPerA
            },
            // The pump draws 20 − j15 A from L1, which leaves √(32² − 15²) − 20 = 8.27 A, and so the level of 8 A.
            {
                $"{GridOf(125)}\n{Board}\npump: {{type: load, bus: garage, phases: [L1], power_kw: 4.6188, "
                    + $"power_factor: 0.8}}\n{Lot("{bus: garage, levels_a: [8, 16]}", Hungry)}",
                4 * 8 * ThreePhaseKwPerA
            },
            // The converter's rating of 15 kW holds, and then the 16 A that it may draw at an efficiency of 0.9.
            { $"{GridOf(125)}\n{BehindConverter}", 4 * 15 },
            { $"{GridOf(16)}\n{BehindConverter}", 4 * 16 * ThreePhaseKwPerA * 0.9 },
        };

    private static string BehindConverter =>
        "rectifier: {type: converter, to: dc, rating_kw: 15, efficiency: 0.9}\n"
        + $"lot: {{type: car_park, bus: dc, chargers: 1, charge_kw: 50, sessions: [{Car("a", 0, 4, Hungry)}]}}";

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(TightSites))]
    public async Task The_Python_example_fills_each_limit_and_keeps_it(string assets, double deliveredKwh)
    {
        Repository.Tool("python3");

        var run = await Run(TwinOf(Yaml(assets)), $"process:python3 '{Repository.At("examples/edf.py")}'");

        Assert.Empty(run.Breaches());
        Assert.Equal(deliveredKwh, run.Outcome.EvDeliveredKwh, 0.01);
    }

    [Fact]
    public async Task A_view_has_the_tree_the_meters_and_the_station_as_they_are_now()
    {
        const string Pump = "pump: {type: load, bus: garage, phases: [L1], power_kw: 4.6188, power_factor: 0.8}";
        var lot = Lot($"{{id: bay, bus: garage, phases: [L2, L3, L1], {Stepped}, phase_switching: true}}", Hungry);
        var fault = Faults("kind: failure, asset: board, at: 2026-01-05T01:00, for: 1h, power_fraction: 0.5");
        var twin = SiteTwin.Load(_folder.Write("t.yaml", Yaml($"{GridOf(125)}\n{Board}\n{Pump}\n{lot}", more: fault)));
        await using var environment = twin.CreateEnvironment();
        await environment.ResetAsync();

        // 2.31 kW are below the minimum on three phases, and 10 A on the station's first, which is L2.
        var site = (await environment.StepAsync(new SetPoints().Set("lot/car1", 2.31))).Site!;

        Assert.Equal([("grid", null, 125), ("board", "grid", 16)], site.Panels.Select(p => (p.Id, p.Parent, p.LimitA)));
        var board = site.Panels[1];
        Near([20, -15, 10, 0, 0, 0], board.CurrentsA.SelectMany(a => new[] { a.Real, a.Imaginary }), 0.001);
        Near([25, 0, 0], board.FreeCurrentsA.Select(a => a.Magnitude), 0.001);
        var car = Assert.Single(site.Cars);
        Assert.Equal(["L2", "L3", "L1"], car.Phases);
        Assert.Equal(("board", "bay", 1), (car.Panel, car.Station!.Id, car.Station.PhasesInUse));
        Assert.Equal(ThreePhaseKwPerA, car.Station.KwPerA, 1e-9);
        var pump = Assert.Single(site.Assets);
        Assert.Equal(
            ("board", "L1", 0.8),
            (pump.Panel, Assert.Single(pump.Phases), Math.Round(pump.PowerFactor ?? 0, 9))
        );
    }

    [Fact]
    public async Task No_controller_knows_that_a_vehicle_will_leave_early()
    {
        static string Van(string id, int leaves) =>
            $"{id}: {{type: vehicle, capacity_kwh: 99, charge_kw: 10, soc_initial: 0, soc_final: 0, trips: "
            + $"[{{leave: {Text.Utc(At(leaves))}, back: {Text.Utc(At(7))}, energy_kwh: 1}}]}}";
        const string Grid = "grid: {type: grid, import_limit_kw: 10, buy_price: 0.1}";
        const string Reality = "reality: {assets: {late: {drivers: {leave_early: {share: 1, by: 4h}}}}}";
        var yaml = Yaml($"{Grid}\n{Van("late", 6)}\n{Van("soon", 4)}", hours: 8, more: Reality);
        await using var environment = SiteTwin.Load(_folder.Write("t.yaml", yaml)).CreateEnvironment();

        var run = await Run(TwinOf(yaml), "edf");
        var site = await environment.ResetAsync();

        // By the timetable, the other leaves first, and so it gets all the power.
        Assert.Equal((0, 10), (run.Kw("late")[0], run.Kw("soon")[0]));
        Assert.Equal(At(6).ToDateTimeOffset(), site.Assets[0].Departure);
    }
}
