namespace GridTwin.Tests;

/// <summary>The planned totals of a controller that plans again count each kWh once.</summary>
public sealed class PlannedTotalsTests
{
    private const string RisingPrices =
        "grid: {type: grid, import_limit_kw: 50, buy_price: [0.1, 0.2, 0.3, 0.4], emissions_kg_per_kwh: {co2: 0.5}}";

    private static readonly string LostForTwoHours = Faults("kind: lost_commands, at: 2026-01-05T00:00, for: 2h");

    [Fact]
    public async Task Energy_whose_commands_are_lost_counts_in_the_hour_for_which_it_was_first_planned()
    {
        var run = await Run(TwinOf(Yaml($"{RisingPrices}\n{Lot("fee_per_kwh: 0.5")}", more: LostForTwoHours)), "mpc");

        // 10 kWh are planned at 0.1, again at 0.2, and again at 0.3, where they flow. The fee of 5 is earned once.
        var planned = run.Planned;
        Near([10, 10, 10, 0], planned.Trace.PowerKw("lot"));
        Near(
            [10, 20, 1 - 5, 5],
            [planned.EvDeliveredKwh, planned.ReplannedKwh["lot"], planned.TotalCost, planned.EmissionsKg["co2"]]
        );
        Near([3 - 5], [run.Outcome.TotalCost]);
    }

    [Fact]
    public async Task A_charger_that_fails_unannounced_has_its_energy_counted_once()
    {
        var failure = Faults("kind: failure, asset: lot, at: 2026-01-05T00:30, for: 90min");
        var run = await Run(TwinOf(Yaml($"{RisingPrices}\n{Lot()}", more: failure)), "mpc");

        // Half of the first hour's 10 kWh flows. Whenever the other half is planned, it is planned again.
        Near([10, 1, 10], [run.Planned.EvDeliveredKwh, run.Planned.TotalCost, run.Outcome.EvDeliveredKwh]);
        Near([run.Planned.Trace.PowerKw("lot").Sum() - 10], [run.Planned.ReplannedKwh["lot"]]);
    }

    [Fact]
    public async Task A_converters_losses_and_cost_are_counted_once()
    {
        const string Inverter =
            "inverter: {type: converter, to: dc, rating_kw: 50, efficiency: 0.8, cost_per_kwh: 0.01}";
        var run = await Run(
            TwinOf(Yaml($"{RisingPrices}\n{Inverter}\n{Lot("bus: dc")}", more: LostForTwoHours)),
            "mpc"
        );

        // 10 kWh behind the inverter take 12.5 from the grid at 0.1, and cost 0.1 to convert.
        Near([1.25 + 0.1, 12.5], [run.Planned.TotalCost, run.Planned.PeakImportKw]);
    }

    [Fact]
    public async Task A_discharge_that_is_planned_again_saves_once_and_raises_no_peak()
    {
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.4, 0.3, 0.2, 0.1]}
            load: {type: load, power_kw: [10, 15, 10, 10]}
            b: {type: battery, capacity_kwh: 10, charge_kw: 10, discharge_kw: 10, charge_efficiency: 1,
              discharge_efficiency: 1, soc_min: 0, soc_max: 1, soc_initial: 1, soc_final: 0, wear_cost_per_kwh: 0.01}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: LostForTwoHours)), "mpc");

        // The load costs 4 + 4.5 + 2 + 1. The battery saves the first hour's 4, for 0.1 of wear.
        Near([7.6, -20, 10], [run.Planned.TotalCost, run.Planned.ReplannedKwh["b"], run.Planned.PeakImportKw]);
    }

    [Fact]
    public async Task Surplus_that_is_planned_again_is_withheld_from_export_once()
    {
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, export_limit_kw: 50, buy_price: 1, sell_price: [0.1, 0.2, 0.3, 0.4]}
            pv: {type: pv, power_kw: 10}
            """;
        var run = await Run(TwinOf(Yaml($"{Assets}\n{Lot()}", more: LostForTwoHours)), "mpc");

        // The car takes the first hour's output, and the other three are sold.
        Near([-(2 + 3 + 4)], [run.Planned.TotalCost]);
    }

    [Fact]
    public async Task A_car_that_is_full_early_is_not_planned_for_all_day()
    {
        const string Log = """
            arrival,departure,energy_kwh,stated_departure,stated_energy_kwh
            2026-01-05 08:00,2026-01-05 17:00,5,2026-01-05 17:00,100
            2026-01-05 09:00,2026-01-05 17:00,40,2026-01-05 17:00,40
            """;
        const string Assets = """
            grid: {type: grid, import_limit_kw: 11, buy_price: 0.2}
            lot: {type: car_park, chargers: 2, charge_kw: 11, sessions: {file: log.csv}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 24, step: "15min"), ("log.csv", Log)), "mpc");

        // The full car's backlog is at most one step at 11 kW.
        Assert.InRange(run.Planned.EvDeliveredKwh - run.Outcome.EvDeliveredKwh, 0, 2.75 + 1e-6);
        Near([0.2 * run.Planned.EvDeliveredKwh], [run.Planned.TotalCost]);
    }

    [Fact]
    public async Task A_car_that_overstays_is_expected_to_leave_short_only_once()
    {
        const string Log = """
            arrival,departure,energy_kwh,stated_departure
            2026-01-05 00:00,2026-01-05 04:00,30,2026-01-05 01:00
            """;
        const string Assets = """
            grid: {type: grid, import_limit_kw: 4, buy_price: 0.2}
            lot: {type: car_park, chargers: 1, charge_kw: 10, sessions: {file: log.csv}}
            """;
        var run = await Run(TwinOf(Yaml(Assets), ("log.csv", Log)), "mpc");

        // The stated hour gives 4 of the 30 kWh.
        Near([26], [run.Planned.EvShortfallKwh]);
    }

    [Fact]
    public async Task Nothing_is_taken_out_where_plans_hold_even_if_a_car_comes_and_goes_within_steps()
    {
        var car = Car("a", 0.5, 3.25, "energy_kwh: 27");
        var lot = $"lot: {{type: car_park, chargers: 1, charge_kw: 10, sessions: [{car}]}}";
        var run = await Run(TwinOf(Yaml($"{RisingPrices}\n{lot}")), "mpc");

        Assert.Same(run.Planned.Trace, run.Planned.Counted);
        Near([0.5 + 2 + 3 + 0.8], [run.Planned.TotalCost]);
    }

    [Fact]
    public async Task A_run_that_is_cut_short_counts_each_kwh_once_too()
    {
        var world = World.Draw(TwinOf(Yaml($"{RisingPrices}\n{Lot()}", more: LostForTwoHours)), 1);
        using var stop = new CancellationTokenSource();
        void StopAfterTwoHours(Instant now)
        {
            if (now >= At(2))
                stop.Cancel();
        }

        await using var simulator = new Simulator(1) { Reached = StopAfterTwoHours };

        var interrupted = await Assert.ThrowsAsync<InterruptedException>(() =>
            simulator.RunAsync(world, Controllers.Prepare(new("mpc", Exact, null)), stop.Token)
        );

        var planned = interrupted.SoFar!.Planned;
        Near([10, 10], planned.Trace.PowerKw("lot").Take(2));
        Near([10, 1], [planned.EvDeliveredKwh, planned.TotalCost]);
    }

    private static string Lot(string keys = "fee_per_kwh: 0") =>
        $"lot: {{type: car_park, chargers: 1, charge_kw: 10, {keys}, sessions: [{Car("a", 0, 4, "energy_kwh: 10")}]}}";
}
