using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Tests;

/// <summary>
/// A seeded site of twelve hours with every kind of asset, awkward prices, and all of the plant's physics. In its
/// templates, <c>1..5</c> is a number in that range, <c>[1..5]</c> is a profile of such numbers, and text in
/// <c>&lt;angle brackets&gt;</c> is kept half of the time.
/// </summary>
internal sealed partial class RandomSite(int seed)
{
    private const int Hours = 12;

    private const string Grid = """
        grid: {type: grid, import_limit_kw: 20..150, export_limit_kw: 0..60, buy_price: [-0.2..0.5],
          sell_price: [-0.2..0.3], demand_charge_per_kw: 0..1, emissions_kg_per_kwh: {co2: 0.4}}
        """;

    private const string Assets = """
        load: {type: load, power_kw: [5..70], shiftable_fraction: 0..0.3<, unserved_penalty_per_kwh: 8>}
        pv: {type: pv, power_kw: [0..60]}
        battery: {type: battery, capacity_kwh: 20..100, charge_kw: 10..50, discharge_kw: 10..50,
          charge_efficiency: 0.8..1, discharge_efficiency: 0.8..1, soc_min: 0.15, soc_max: 0.9, soc_initial: 0..1,
          wear_cost_per_kwh: 0..0.03, converter: typical, taper: cccv, self_discharge_per_day: 0.02, ageing: nmc}
        genset: {type: generator, min_kw: 10, max_kw: 40, ramp_kw_per_h: 8..50, min_up: 90min, min_down: 2h,
          start_cost: 2, no_load_cost_per_h: 1, cost_per_kwh: 0.1..0.4, part_load: engine, start_delay: 4min
          <, initial_kw: 35, initial_for: 1h>}
        h2: {type: hydrogen, electrolyser: {min_kw: 8, max_kw: 40, efficiency: 0.7, part_load: pem, start_delay: 6min},
          fuel_cell: {min_kw: 4, max_kw: 25, efficiency: 0.5, part_load: pem},
          tank: {volume_m3: 0.05..0.3, pressure_min_bar: 30, pressure_max_bar: 350, pressure_initial_bar: 30..350}}
        lot: {type: car_park, chargers: 4, charge_kw: 11, discharge_kw: 10, charge_efficiency: 0.92,
          discharge_efficiency: 0.9, soc_min: 0.25, fee_per_kwh: 0.2, v2g_payment_per_kwh: 0.02, taper: cccv,
          converter: typical, min_charge_kw: 1.4, sessions: SESSIONS}
        """;

    private const string Reality = """
        emission_price_per_kg: 0.05
        reality:
          assets:
            load: {power_kw: {error: {relative: 0.1}}}
            pv: {power_kw: {error: {relative: 0.3}}}
            lot:
              drivers:
                late: {share: 0.5, by: {min: 1min, max: 1h}}
                leave_early: {share: 0.3, by: 50min}
                unannounced: {per_day: 2, arrival: {min: "01:00", max: "09:00"}, stay: 2h, energy_kwh: 9}
        """;

    private const string GridWithReserve = """
        grid: {type: grid, bus: main, import_limit_kw: 60..200, export_limit_kw: 0..60, buy_price: [-0.05..0.5],
          sell_price: [-0.1..0.2], eco_cost_per_kwh: 0.05, fixed_cost_per_h: 1}
        reserve: {type: reserve, price_per_kw_h: [0..0.1], DELIVERY}
        """;

    private const string AssetsOnBuses = """
        inverter: {type: converter, to: dc, rating_kw: 15..60, efficiency: 0.95, part_load: typical, cable_loss: 0.02,
          cost_per_kwh: 0.001}
        load: {type: load, power_kw: [5..50], shiftable_fraction: 0.2, elasticity: -0.3, price: [0.05..0.4],
          reference_price: 0.2, min_fraction: 0.8, connection: {efficiency: 0.98}}
        pv: {type: pv, bus: dc, power_kw: [0..60], connection: {rating_kw: 50, efficiency: 0.97, cable_loss: 0.04}}
        battery: {type: battery, bus: dc, connection: LINK, capacity_kwh: 60, charge_kw: 30, charge_efficiency: 0.9,
          discharge_efficiency: 0.9, soc_min: 0.15, soc_max: 0.9, soc_initial: 0.2..0.9, self_discharge_kw: 0.1,
          max_soc_change_per_step: 0.3, wear: {replacement_cost_per_kwh: 300, lifetime_throughput_kwh: 500000},
          capacity_fade: {per_cycle: 0.001, cycles: 100}}
        van: {type: vehicle, bus: dc, connection: LINK, capacity_kwh: 40, charge_kw: 11, discharge_kw: 11,
          charge_efficiency: 0.95, soc_min: 0.2, soc_initial: 0.6, self_discharge_kw: 0.05, side: owners,
          fee_per_kwh: [0.1..0.3], v2g_payment_per_kwh: 0.2,
          wear: {replacement_cost_per_kwh: 300, cycles: 3000, depth: 0.8},
          trips: [{leave: "02:00", back: "04:MINUTE", energy_kwh: 5..40},
            {leave: "05:MINUTE", back: "08:00", energy_kwh: 5..30}]}
        genset: {type: generator, connection: {efficiency: 0.98}, min_kw: 10, max_kw: 60, ramp_kw_per_h: 30,
          ramp_down_kw_per_h: 15, start_stop_kw: 12, cost_per_kwh: 0.1..0.3, cost_per_kw2_h: 0.002, part_load: engine}
        h2: {type: hydrogen, connection: {efficiency: 0.95},
          electrolyser: {min_kw: 8, max_kw: 40, efficiency: 0.7, max_mol_per_h: 300, part_load: pem},
          fuel_cell: {max_kw: 25, efficiency: 0.5, max_mol_per_h: 500},
          tank: {volume_m3: 0.1, pressure_min_bar: 30, pressure_max_bar: 350, pressure_initial_bar: 100,
            planned_as: ideal_gas}}
        gas: {type: gas, price: [0.03..0.12], limit_kw: 20..80, emissions_kg_per_kwh: {co2: 0.2}}
        furnace: {type: furnace, rating_kw: 60, efficiency: 0.9}
        pump: {type: heat_pump, rating_kw: 20, efficiency: 3}
        chiller: {type: chiller, from: heat, rating_kw: 20, efficiency: 0.7}
        tank: {type: thermal_store, capacity_kwh: 50, charge_kw: 15, loss_per_day: 0.2, soc_initial: 0.4}
        heating: {type: load, bus: heat, power_kw: [0..40]}
        cooling: {type: load, bus: cooling, power_kw: [0..15]}
        lot: {type: car_park, bus: dc, connection: LINK, chargers: 4, charge_kw: 11, discharge_kw: 10,
          charge_efficiency: 0.92, discharge_efficiency: 0.9, soc_min: 0.25, soc_max: 0.95, class_by_stay: true,
          demand_fee: {min_per_kwh: 0.1, max_per_kwh: 0.3}, v2g_payment_per_kwh: [0..0.1], max_reversals: 1,
          max_active_steps: 4, max_soc_change_per_step: 0.25<, keep_arrival_charge: true><, billing: every_kwh>,
          sessions: SESSIONS}
        """;

    private const string RealityOnBuses = """
        emission_price_per_kg: 0.05
        reality:
          assets:
            load: {power_kw: {error: {relative: 0.1}}}
            pv: {power_kw: {error: {relative: 0.3}}}
            van:
              drivers:
                late: {share: 0.5, by: 80min}
                leave_early: {share: 0.5, by: 20min}
                emptier: {share: 0.5, by_kwh: 4}
        """;

    private static readonly string[] GridFaults =
    [
        "outage",
        "grid_limit, limit_kw: 15, notice: 1h",
        "price_spike, add_per_kwh: 2",
    ];

    private static readonly string[] OtherFaults =
    [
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

    private readonly Random _random = new(seed);

    /// <summary>Whether profiles change, and cars and vehicles come and go, within its steps of an hour.</summary>
    public bool IsOffStep { get; init; }

    private bool IsIsland => seed % 5 == 0;

    public string ToYaml()
    {
        var kinds = IsIsland ? OtherFaults : GridFaults.Concat(OtherFaults);
        var faults = kinds.Select(kind => $"{{kind: {kind}, per_day: 1, for: {{min: 5min, max: 3h}}}}");
        return Fill(Grid, Assets, Reality, faults);
    }

    /// <summary>A second site, with buses, heat, reserve, vehicles and every rule for cars.</summary>
    public string WithEverything()
    {
        List<string> faults = ["{kind: failure, asset: inverter, per_day: 2, for: 1h, power_fraction: 0.2}"];
        if (!IsIsland)
            faults.AddRange("{kind: outage, per_day: 1, for: 2h}", "{kind: reserve_call, per_day: 4, for: 20min}");
        return Fill(GridWithReserve, AssetsOnBuses, RealityOnBuses, faults);
    }

    private string Fill(string grid, string assets, string reality, IEnumerable<string> faults)
    {
        var template = (IsIsland ? assets : $"{grid}\n{assets}")
            .Replace("SESSIONS", $"[{string.Join(", ", Enumerable.Range(1, 6).Select(Session))}]")
            .Replace("LINK", "{efficiency: 0.96, part_load: typical, cable_loss: 0.03}")
            .Replace("MINUTE", IsOffStep ? "25" : "00")
            .Replace("DELIVERY", seed % 4 == 1 ? "delivery: energy" : "endurance: 30min, penalty_per_kwh: 1");
        var chosen = Optional().Replace(template, text => _random.Next(2) == 0 ? text.Groups[1].Value : "");
        var drawn = Range().Replace(chosen, range => range.Value.StartsWith('[') ? Profile(range) : Number(range));
        return Yaml(drawn, Hours, more: $"{reality}\n  faults: [{string.Join(", ", faults)}]");
    }

    private string Number(Match range)
    {
        var min = double.Parse(range.Groups["min"].Value, CultureInfo.InvariantCulture);
        var max = double.Parse(range.Groups["max"].Value, CultureInfo.InvariantCulture);
        return Text.Number(double.Lerp(min, max, _random.NextDouble()));
    }

    private string Profile(Match range)
    {
        var minutes = IsOffStep ? 40 + (5 * _random.Next(3)) : 60;
        var values = Enumerable.Range(0, (Hours * 60 / minutes) + 1).Select(_ => Number(range));
        return $"{{every: {minutes}min, values: [{string.Join(", ", values)}]}}";
    }

    private string Session(int number)
    {
        double Hour(int from, int to) => _random.Next(from, to) + (IsOffStep ? _random.Next(60) / 60.0 : 0);

        var arrival = Hour(0, Hours);
        var isMetered = _random.Next(4) == 0;
        var needs = isMetered
            ? "energy_kwh: 0..30"
            : "capacity_kwh: 20..80, soc_arrival: 0..0.9, soc_target: 0.4..1<, v2g: false>";
        return Car($"c{number}", arrival, arrival + Hour(1, 8), needs);
    }

    [GeneratedRegex("<([^>]*)>")]
    private static partial Regex Optional();

    [GeneratedRegex(@"\[(?<min>-?[\d.]+)\.\.(?<max>[\d.]+)\]|(?<min>-?[\d.]+)\.\.(?<max>[\d.]+)")]
    private static partial Regex Range();
}
