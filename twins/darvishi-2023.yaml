# Darvishi et al. 2023: a virtual power plant with electricity, heat, cooling and priced emissions. See docs/papers.md.
# Values come from the paper's tables, converted to kW, unless they are marked as assumed. The paper's charts were not
# available, so every profile is assumed. Without --case, this twin is case 4.
#   gridtwin study point-estimate twins/darvishi-2023.yaml
format: 1
name: Darvishi 2023
currency: USD
time: {start: 2026-06-15T00:00, zone: UTC, duration: 24h, step: 1h}
planning: {naive: true}    # the paper's model sees only the means of each step
emission_price_per_kg: 0.03

weather:    # assumed to fit the paper's text: sun from 05:00 to 19:00, and less wind from 18:00
  irradiance_w_m2: [0, 0, 0, 0, 0, 40, 130, 300, 480, 640, 760, 820, 830, 780, 680, 530, 350, 170, 50, 0, 0, 0, 0, 0]
  wind_m_s: [10, 11, 13, 12, 11, 11, 12, 13, 12, 11, 12, 13, 12, 12, 13, 13, 11, 9, 8, 7.5, 8, 9, 11, 11]

assets:
  grid:
    type: grid
    import_limit_kw: 20000
    export_limit_kw: 20000
    buy_price: &price {unit: USD/MWh, time_of_use: [{from: "17:00", to: "23:00", value: 120}, {from: "07:00", to: "17:00", value: 80}, {value: 50}]}    # assumed
    sell_price: {<<: *price, scale: 0.7}    # assumed
    emissions_kg_per_kwh: {co2: 0.92125, so2: 0.003583, nox: 0.002295}

  demand:
    type: load                 # an assumed shape, with the paper's 584.5 MWh and its peak from 17:00 to 23:00
    power_kw: {every: 1h, unit: MW, values: [17, 16, 15.5, 15.5, 16, 17.5, 20, 22.5, 24.5, 26, 26.5, 26.5, 26.5, 26, 25.5, 26, 27.5, 30, 32, 33, 33, 31, 27.5, 23]}
    elasticity: -0.2           # assumed, as are the two prices
    reference_price: 0.1
    price: {time_of_use: [{from: "17:00", to: "23:00", value: 0.15}, {from: "07:00", to: "17:00", value: 0.1}, {value: 0.07}]}
    min_fraction: 0.7

  # The running and fixed costs of PV and wind are assumed.
  pv: {type: pv, curve: low_light, count: 10, rated_kw: 1100, knee_w_m2: 150, connection: &transformer {efficiency: 0.98}, cost_per_kwh: 0.005, fixed_cost_per_h: 20}
  wind: {type: wind, curve: linear, count: 5, rated_kw: 2050, cut_in_m_s: 2, rated_m_s: 14, cut_out_m_s: 25, connection: *transformer, cost_per_kwh: 0.008, fixed_cost_per_h: 30}

  # Each generator starts and stops at its minimum power. All are assumed to be off when the day begins.
  dg1: &dg {type: generator, connection: *transformer, emissions_kg_per_kwh: {co2: 0.07398, so2: 0.00102, nox: 0.00009},
            min_kw: 1000, max_kw: 3500, start_stop_kw: 1000, ramp_kw_per_h: 1800, min_up: 2h, min_down: 2h, start_cost: 15, cost_per_kw2_h: 0.0025e-6, cost_per_kwh: 0.087, no_load_cost_per_h: 27}
  dg2: {<<: *dg, min_kw: 750, max_kw: 3000, start_stop_kw: 750, ramp_kw_per_h: 1500, min_up: 1h, min_down: 1h, start_cost: 25, cost_per_kw2_h: 0.0035e-6, cost_per_kwh: 0.087, no_load_cost_per_h: 25}
  dg3: {<<: *dg, min_kw: 750, max_kw: 3000, start_stop_kw: 750, ramp_kw_per_h: 1500, min_up: 1h, min_down: 1h, start_cost: 28, cost_per_kw2_h: 0.0035e-6, cost_per_kwh: 0.092, no_load_cost_per_h: 28}
  dg4: {<<: *dg, min_kw: 1000, max_kw: 4100, start_stop_kw: 1000, ramp_kw_per_h: 1500, min_up: 2h, min_down: 2h, start_cost: 26, cost_per_kw2_h: 0.184e-6, cost_per_kwh: 0.081, no_load_cost_per_h: 26}

  ess1: &ess {type: battery, capacity_kwh: 2000, charge_kw: 500, charge_efficiency: 0.9, discharge_efficiency: 0.8, soc_min: 0.1, soc_initial: 0.1, wear_cost_per_kwh: 0.015, fixed_cost_per_h: 0.001}
  ess2: *ess

  # Everything about gas, heat and cooling is assumed.
  gas: {type: gas, price: 0.03}
  furnace: {type: furnace, rating_kw: 20000, efficiency: 0.9}
  chiller: {type: chiller, from: heat, rating_kw: 8000, efficiency: 0.95}
  heating: {type: load, bus: heat, power_kw: {every: 4h, unit: MW, values: [5, 7, 6, 5, 7, 8]}}
  cooling: {type: load, bus: cooling, power_kw: {every: 4h, unit: MW, values: [2, 3, 5, 6, 5, 3]}}

reality:    # the paper's three uncertain inputs; the sizes of their errors are assumed
  weather:
    irradiance_w_m2: {error: {relative: 0.12, skewness: -0.5}}
    wind_m_s: {error: {relative: 0.12, skewness: 0.5, correlation: 4h}}
  assets:
    demand: {price: {error: {relative: 0.1, correlation: 12h}}}

cases:
  1-base:
    description: No demand response, and no storage
    set: {assets.demand.elasticity: 0, assets.ess1: null, assets.ess2: null}
  2-response:
    description: Demand responds to the time-of-use price
    set: {assets.ess1: null, assets.ess2: null}
  3-storage:
    description: Two batteries
    set: {assets.demand.elasticity: 0}
  4-both:
    description: Demand response and storage
