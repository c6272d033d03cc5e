namespace GridTwin.Tests;

/// <summary>A seeded site of twelve hours with every kind of asset, awkward prices, and all of the plant's physics.</summary>
internal sealed class RandomSite(int seed)
{
    private const int Hours = 12;
    private readonly Random _random = new(seed);

    public string ToYaml()
    {
        var grid =
            $"grid: {{type: grid, import_limit_kw: {Number(20, 150)}, export_limit_kw: {Number(0, 60)}, buy_price: {Hourly(-0.2, 0.5)}, sell_price: {Hourly(-0.2, 0.3)}, demand_charge_per_kw: {Number(0, 1)}, emissions_kg_per_kwh: {{co2: 0.4}}}}";
        var assets = $$$"""
            {{{(seed % 5 == 0 ? "" : grid)}}}
            load: {type: load, power_kw: {{{Hourly(5, 70)}}}, shiftable_fraction: {{{Number(0, 0.3)}}}{{{Maybe(
                ", unserved_penalty_per_kwh: 8"
            )}}}}
            pv: {type: pv, power_kw: {{{Hourly(0, 60)}}}}
            battery: {type: battery, capacity_kwh: {{{Number(20, 100)}}}, charge_kw: {{{Number(
                10,
                50
            )}}}, discharge_kw: {{{Number(10, 50)}}}, charge_efficiency: {{{Number(
                0.8,
                1
            )}}}, discharge_efficiency: {{{Number(0.8, 1)}}},
              soc_min: 0.15, soc_max: 0.9, soc_initial: {{{Number(0, 1)}}}, wear_cost_per_kwh: {{{Number(
                0,
                0.03
            )}}}, converter: typical, taper: cccv, self_discharge_per_day: 0.02, ageing: nmc}
            genset: {type: generator, min_kw: 10, max_kw: 40, ramp_kw_per_h: {{{Number(
                8,
                50
            )}}}, min_up: 90min, min_down: 2h, start_cost: 2, no_load_cost_per_h: 1, cost_per_kwh: {{{Number(
                0.1,
                0.4
            )}}},
              part_load: engine, start_delay: 4min{{{Maybe(", initial_kw: 35, initial_for: 1h")}}}}
            h2: {type: hydrogen, electrolyser: {min_kw: 8, max_kw: 40, efficiency: 0.7, part_load: pem, start_delay: 6min}, fuel_cell: {min_kw: 4, max_kw: 25, efficiency: 0.5, part_load: pem},
              tank: {volume_m3: {{{Number(
                0.05,
                0.3
            )}}}, pressure_min_bar: 30, pressure_max_bar: 350, pressure_initial_bar: {{{Number(30, 350)}}}}}
            lot: {type: car_park, chargers: 4, charge_kw: 11, discharge_kw: 10, charge_efficiency: 0.92, discharge_efficiency: 0.9, soc_min: 0.25, fee_per_kwh: 0.2, v2g_payment_per_kwh: 0.02,
              taper: cccv, converter: typical, min_charge_kw: 1.4, sessions: [{{{string.Join(
                ", ",
                Enumerable.Range(1, 6).Select(Session)
            )}}}]}
            """;
        const string Reality = """
            emission_price_per_kg: 0.05
            reality:
              assets:
                load: {power_kw: {error: {relative: 0.1}}}
                pv: {power_kw: {error: {relative: 0.3}}}
                lot: {drivers: {late: {share: 0.5, by: {min: 1min, max: 1h}}, leave_early: {share: 0.3, by: 50min}, unannounced: {per_day: 2, arrival: {min: "01:00", max: "09:00"}, stay: 2h, energy_kwh: 9}}}
            """;
        const string Often = "per_day: 1, for: {min: 5min, max: 3h}";
        string[] onTheGrid =
            seed % 5 == 0 ? [] : ["outage", "grid_limit, limit_kw: 15, notice: 1h", "price_spike, add_per_kwh: 2"];
        string[] faults =
        [
            .. onTheGrid,
            "heat_wave, rise_c: 12",
            "failure, asset: genset",
            "failure, asset: battery, power_fraction: 0.4",
            "failure, asset: h2",
            "failure, asset: lot, chargers: 2",
            "lost_commands, share: 0.6",
            "delayed_commands, delay: 20min",
            "stale_measurements",
            "noisy_measurements, relative: 0.2",
            "late_planner, delay: 70min",
            "silent_planner",
        ];
        return Yaml(
            assets,
            Hours,
            more: $"{Reality}\n  faults: [{string.Join(", ", faults.Select(fault => $"{{kind: {fault}, {Often}}}"))}]"
        );
    }

    /// <summary>A second site, with buses, heat, reserve, vehicles and every rule for cars.</summary>
    public string WithEverything()
    {
        const string Link = "{efficiency: 0.96, part_load: typical, cable_loss: 0.03}";
        var grid = $$"""
            grid: {type: grid, bus: main, import_limit_kw: {{Number(60, 200)}}, export_limit_kw: {{Number(
                0,
                60
            )}}, buy_price: {{Hourly(-0.05, 0.5)}}, sell_price: {{Hourly(
                -0.1,
                0.2
            )}}, eco_cost_per_kwh: 0.05, fixed_cost_per_h: 1}
            reserve: {type: reserve, price_per_kw_h: {{Hourly(0, 0.1)}}{{(
                seed % 4 == 1 ? ", delivery: energy" : ", endurance: 30min, penalty_per_kwh: 1"
            )}}}
            """;
        var assets = $$$"""
            {{{(seed % 5 == 0 ? "" : grid)}}}
            inverter: {type: converter, to: dc, rating_kw: {{{Number(
                15,
                60
            )}}}, efficiency: 0.95, part_load: typical, cable_loss: 0.02, cost_per_kwh: 0.001}
            load: {type: load, power_kw: {{{Hourly(
                5,
                50
            )}}}, shiftable_fraction: 0.2, elasticity: -0.3, price: {{{Hourly(
                0.05,
                0.4
            )}}}, reference_price: 0.2, min_fraction: 0.8, connection: {efficiency: 0.98}}
            pv: {type: pv, bus: dc, power_kw: {{{Hourly(
                0,
                60
            )}}}, connection: {rating_kw: 50, efficiency: 0.97, cable_loss: 0.04}}
            battery: {type: battery, bus: dc, connection: {{{Link}}}, capacity_kwh: 60, charge_kw: 30, charge_efficiency: 0.9, discharge_efficiency: 0.9, soc_min: 0.15, soc_max: 0.9, soc_initial: {{{Number(
                0.2,
                0.9
            )}}},
              self_discharge_kw: 0.1, max_soc_change_per_step: 0.3, wear: {replacement_cost_per_kwh: 300, lifetime_throughput_kwh: 500000}, capacity_fade: {per_cycle: 0.001, cycles: 100}}
            van: {type: vehicle, bus: dc, connection: {{{Link}}}, capacity_kwh: 40, charge_kw: 11, discharge_kw: 11, charge_efficiency: 0.95, soc_min: 0.2, soc_initial: 0.6, self_discharge_kw: 0.05,
              side: owners, fee_per_kwh: {{{Hourly(
                0.1,
                0.3
            )}}}, v2g_payment_per_kwh: 0.2, wear: {replacement_cost_per_kwh: 300, cycles: 3000, depth: 0.8},
              trips: [{leave: "02:00", back: "04:00", energy_kwh: {{{Number(
                5,
                40
            )}}}}, {leave: "05:00", back: "08:00", energy_kwh: {{{Number(5, 30)}}}}]}
            genset: {type: generator, connection: {efficiency: 0.98}, min_kw: 10, max_kw: 60, ramp_kw_per_h: 30, ramp_down_kw_per_h: 15, start_stop_kw: 12, cost_per_kwh: {{{Number(
                0.1,
                0.3
            )}}}, cost_per_kw2_h: 0.002, part_load: engine}
            h2: {type: hydrogen, connection: {efficiency: 0.95}, electrolyser: {min_kw: 8, max_kw: 40, efficiency: 0.7, max_mol_per_h: 300, part_load: pem}, fuel_cell: {max_kw: 25, efficiency: 0.5, max_mol_per_h: 500},
              tank: {volume_m3: 0.1, pressure_min_bar: 30, pressure_max_bar: 350, pressure_initial_bar: 100, planned_as: ideal_gas}}
            gas: {type: gas, price: {{{Hourly(0.03, 0.12)}}}, limit_kw: {{{Number(
                20,
                80
            )}}}, emissions_kg_per_kwh: {co2: 0.2}}
            furnace: {type: furnace, rating_kw: 60, efficiency: 0.9}
            pump: {type: heat_pump, rating_kw: 20, efficiency: 3}
            chiller: {type: chiller, from: heat, rating_kw: 20, efficiency: 0.7}
            tank: {type: thermal_store, capacity_kwh: 50, charge_kw: 15, loss_per_day: 0.2, soc_initial: 0.4}
            heating: {type: load, bus: heat, power_kw: {{{Hourly(0, 40)}}}}
            cooling: {type: load, bus: cooling, power_kw: {{{Hourly(0, 15)}}}}
            lot: {type: car_park, bus: dc, connection: {{{Link}}}, chargers: 4, charge_kw: 11, discharge_kw: 10, charge_efficiency: 0.92, discharge_efficiency: 0.9, soc_min: 0.25, soc_max: 0.95, class_by_stay: true,
              demand_fee: {min_per_kwh: 0.1, max_per_kwh: 0.3}, v2g_payment_per_kwh: {{{Hourly(
                0,
                0.1
            )}}}, max_reversals: 1, max_active_steps: 4, max_soc_change_per_step: 0.25
              {{{Maybe(", keep_arrival_charge: true")}}}{{{Maybe(", billing: every_kwh")}}}, sessions: [{{{string.Join(
                ", ",
                Enumerable.Range(1, 6).Select(Session)
            )}}}]}
            """;
        var faults =
            seed % 5 == 0 ? "" : ", {kind: outage, per_day: 1, for: 2h}, {kind: reserve_call, per_day: 4, for: 20min}";
        return Yaml(
            assets,
            Hours,
            more: $$$$"""
            emission_price_per_kg: 0.05
            reality:
              assets:
                load: {power_kw: {error: {relative: 0.1}}}
                pv: {power_kw: {error: {relative: 0.3}}}
                van: {drivers: {late: {share: 0.5, by: 80min}, leave_early: {share: 0.5, by: 20min}, emptier: {share: 0.5, by_kwh: 4}}}
              faults: [{kind: failure, asset: inverter, per_day: 2, for: 1h, power_fraction: 0.2}{{{{faults}}}}]
            """
        );
    }

    private string Number(double min, double max) => Text.Number(min + ((max - min) * _random.NextDouble()));

    private string Hourly(double min, double max) =>
        $"[{string.Join(", ", Enumerable.Range(0, Hours).Select(_ => Number(min, max)))}]";

    private string Maybe(string text) => _random.Next(2) == 0 ? text : "";

    private string Session(int number)
    {
        var arrival = _random.Next(Hours);
        var needs =
            _random.Next(4) == 0
                ? $"energy_kwh: {Number(0, 30)}"
                : $"capacity_kwh: {Number(20, 80)}, soc_arrival: {Number(0, 0.9)}, soc_target: {Number(0.4, 1)}{Maybe(", v2g: false")}";
        return Car($"c{number}", arrival, arrival + _random.Next(1, 8), needs);
    }
}
