# Onishi, Antunes and Trovão 2020: a microgrid with 100 cars that sells energy and reserve. See docs/papers.md.
# Values come from the paper's tables unless they are marked as assumed. The paper's charts were not available, so every
# profile is assumed.
#   gridtwin study cases twins/onishi-2020.yaml
format: 1
name: Onishi 2020
currency: USD
time: {start: 2026-06-15T00:00, zone: Europe/Lisbon, duration: 24h, step: 1h}
planning: {naive: true}    # the paper's model sees only the means of each step

weather:    # assumed: a clear, breezy day
  irradiance_w_m2: [0, 0, 0, 0, 0, 0, 30, 170, 370, 560, 720, 840, 900, 910, 860, 760, 610, 420, 230, 60, 0, 0, 0, 0]
  temperature_c: [17, 17, 16, 16, 16, 16, 17, 18, 20, 22, 23, 25, 26, 27, 27, 27, 26, 25, 23, 22, 20, 19, 18, 18]
  wind_m_s: [5.5, 5, 4.5, 4.5, 4, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 8, 8, 7.5, 7, 6.5, 6.5, 6.5, 6, 6, 5.5]

assets:
  grid:
    type: grid
    import_limit_kw: 3500     # assumed
    export_limit_kw: 1000     # assumed
    # Assumed to fit the paper's text: 0.12 in hour 13, 0.06 in hour 18, and high in hours 10 to 16, 21 and 22.
    buy_price: &price [0.035, 0.025, 0.02, 0.02, 0.02, 0.025, 0.03, 0.035, 0.06, 0.11, 0.12, 0.125, 0.12, 0.125, 0.12, 0.11, 0.07, 0.06, 0.055, 0.06, 0.11, 0.1, 0.05, 0.04]
    sell_price: {every: 1h, values: *price, scale: 0.8}    # assumed
    eco_cost_per_kwh: 0.103   # derived from the paper's totals

  demand:
    type: load                # assumed, with its peak in hours 10 to 16
    power_kw: [1700, 1600, 1550, 1550, 1600, 1700, 1950, 2300, 2650, 2950, 3100, 3200, 3200, 3150, 3100, 3000, 2850, 2800, 2800, 2850, 2900, 2700, 2300, 1950]
    shiftable_fraction: 0.2

  pv: {type: pv, curve: noct, area_m2: 2500, efficiency: 0.12, noct_c: 43, coefficient_per_c: -0.0045}
  wind: {type: wind, curve: linear, count: 4, rated_kw: 500, cut_in_m_s: 3, rated_m_s: 12, cut_out_m_s: 30}

  # The microturbines' eco-cost is derived from the paper's totals, and the initial output of mt1 is assumed.
  mt1: {type: generator, min_kw: 150, max_kw: 700, ramp_kw_per_h: 350, min_up: 3h, min_down: 3h, initial_kw: 350, initial_for: 4h,
        start_cost: 0.1, no_load_cost_per_h: 0.034, cost_per_kwh: 0.065, eco_cost_per_kwh: 0.037}
  mt2: {type: generator, min_kw: 100, max_kw: 450, ramp_kw_per_h: 200, min_up: 2h, min_down: 2h, initial_for: 6h,
        start_cost: 0.02, no_load_cost_per_h: 0.032, cost_per_kwh: 0.067, eco_cost_per_kwh: 0.037}
  mt3: {type: generator, min_kw: 50, max_kw: 300, ramp_kw_per_h: 150, min_up: 1h, min_down: 1h, initial_for: 8h,
        start_cost: 0.02, no_load_cost_per_h: 0.03, cost_per_kwh: 0.07, eco_cost_per_kwh: 0.037}

  hydrogen:
    type: hydrogen
    electrolyser: {min_kw: 300, max_kw: 1240, efficiency: 0.74}
    fuel_cell: {min_kw: 100, max_kw: 1200, efficiency: 0.5}
    connection: {efficiency: 0.95}
    tank: {volume_m3: 10, pressure_min_bar: 20, pressure_max_bar: 350, pressure_initial_bar: 20}    # assumed

  lot:
    type: car_park
    chargers: 100
    charge_kw: 40
    discharge_kw: 40
    charge_efficiency: 0.9
    discharge_efficiency: 0.8
    max_soc_change_per_step: 0.8
    max_reversals: &by_age [{below_years: 4, most: 8}, {below_years: 6, most: 6}, {most: 4}]
    keep_arrival_charge: true
    shortfall_penalty_per_kwh: 2    # assumed, as are the next two keys
    fee_per_kwh: 0.25
    v2g_payment_per_kwh: 0.02
    known: ahead
    sessions:
      per_day: 100
      capacity_kwh: {values: [25, 40]}
      charge_kw: {min: 25, max: 40}
      discharge_kw: {min: 25, max: 40}
      soc_arrival: {min: 0.2, max: 0.7}
      battery_age_years: {min: 0, max: 8}
      soc_target: 0.9          # assumed, as are the arrival and the stay
      arrival: {values: ["04:00", "05:00", "06:00", "07:00", "08:00", "09:00", "10:00", "11:00"]}
      stay: {values: [6h, 7h, 8h, 9h, 10h, 11h, 12h, 13h]}

  reserve: {type: reserve, providers: [lot], price_per_kw_h: 0.02, call_price_per_kwh: 0.1, penalty_per_kwh: 0.5}    # assumed

reality:    # assumed: the paper has no forecast errors or reserve calls
  weather:
    irradiance_w_m2: {error: {relative: 0.15}}
    wind_m_s: {error: {absolute: 0.8, correlation: 4h}}
  assets:
    demand: {power_kw: {error: {relative: 0.03}}}
  faults:
    - {kind: reserve_call, per_day: 1, between: ["08:00", "18:00"], for: {min: 5min, max: 20min}}

cases:
  1-microgrid:
    description: No cars, and no load shifting
    set: &microgrid {assets.lot: null, assets.reserve: null, reality.faults: null, assets.demand.shiftable_fraction: 0}
  2-cars:
    description: Cars in the energy and reserve markets
    set: {assets.demand.shiftable_fraction: 0}
  3-cars-and-shifting:
    description: Case 2, with a fifth of the load shiftable
  1-eco-not-counted:
    description: Case 1, with the eco-costs left out of the objective
    set: {<<: *microgrid, planning.count_eco_costs: false}
  3-as-printed:
    description: Case 3, with a cap on active steps in place of reversals, and reserve as energy
    set:
      assets.lot.max_reversals: null
      assets.lot.max_active_steps: *by_age
      assets.reserve: {type: reserve, providers: [lot], price_per_kw_h: 0.02, delivery: energy}
      reality.faults: null
