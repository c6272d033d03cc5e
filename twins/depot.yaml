# A van depot on a weak grid connection, with wind, hydrogen, a generator and a cold store whose load can be shifted. It
# shows what workplace.yaml does not: daily patterns, randomly drawn sessions and more asset types. All figures are
# invented.
format: 1
name: Depot
currency: GBP
time: {start: 2026-10-24T00:00, zone: Europe/London, duration: 49h, step: 1h}    # the Sunday has 25 hours
emission_price_per_kg: {co2: 0.06}

weather:
  wind_m_s: {every: 4h, values: [11, 12.5, 12, 10.5, 8, 6, 4.5, 3.5, 4, 5, 7, 9, 10]}

assets:
  grid:
    type: grid
    import_limit_kw: 80
    export_limit_kw: 30
    sell_price: 0.04
    buy_price:                # a daily pattern that starts at local midnight
      every: 2h
      repeat: true
      values: [0.14, 0.14, 0.14, 0.22, 0.26, 0.24, 0.24, 0.26, 0.46, 0.44, 0.24, 0.18]
    emissions_kg_per_kwh: {co2: 0.2}

  cold_store:
    type: load
    power_kw: {every: 6h, repeat: true, values: [55, 80, 85, 65]}
    shiftable_fraction: 0.15
    unserved_penalty_per_kwh: 10

  turbine: {type: wind, rated_kw: 250}

  genset:
    type: generator
    min_kw: 30
    max_kw: 100
    min_up: 2h
    min_down: 1h
    start_cost: 6
    no_load_cost_per_h: 2
    cost_per_kwh: 0.3
    emissions_kg_per_kwh: {co2: 0.7}
    part_load: engine
    start_delay: 2min

  hydrogen:
    type: hydrogen
    electrolyser: {min_kw: 15, max_kw: 100, efficiency: 0.62, part_load: pem, start_delay: 5min}
    fuel_cell: {min_kw: 8, max_kw: 60, efficiency: 0.5, part_load: pem, start_delay: 1min}
    tank: {volume_m3: 0.8, temperature_c: 12, pressure_min_bar: 20, pressure_max_bar: 350, pressure_initial_bar: 80}

  vans:
    type: car_park
    chargers: 14
    charge_kw: 22
    charge_efficiency: 0.93
    sessions:                 # drawn at random; controllers learn of each van only when it arrives
      per_day: 14
      per_weekend_day: {min: 10, max: 13}
      arrival: {mean: "17:00", sd: 1h}
      stay: {mean: 13h, sd: 45min}
      capacity_kwh: {values: [68, 90], weights: [2, 1]}
      soc_arrival: {mean: 0.3, sd: 0.1, min: 0.05}
      soc_target: 0.9

reality:
  weather:
    wind_m_s: {error: {absolute: 1.2, correlation: 4h}}
  assets:
    cold_store:
      power_kw: {error: {relative: 0.05}}
    hydrogen:
      electrolyser: {efficiency: 0.58}
  faults:
    - {kind: outage, at: 2026-10-25T07:00, for: 3h, notice: 12h}    # planned work on the power line
