# A site with no grid: PV, a battery and a generator.
# All figures are invented: replace them with your own.
format: 1
currency: EUR
time: {start: 2026-06-16T00:00, zone: UTC, duration: 48h, step: 1h}

assets:
  village:
    type: load
    # A daily pattern in local time: one value for every 3 hours, starting at midnight.
    power_kw: {every: 3h, repeat: true, values: [18, 16, 30, 34, 32, 36, 48, 28]}
    unserved_penalty_per_kwh: 10    # the cost of each kWh of demand that cannot be served
  solar:
    type: pv
    power_kw: {every: 2h, repeat: true, values: [0, 0, 0, 15, 60, 105, 120, 100, 55, 10, 0, 0]}
  battery:
    type: battery
    capacity_kwh: 300
    charge_kw: 100
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    soc_min: 0.1
    soc_initial: 0.6
    soc_final: 0.4
  diesel:
    type: generator
    min_kw: 20
    max_kw: 80
    min_up: 2h
    start_cost: 5
    no_load_cost_per_h: 4
    cost_per_kwh: 0.45
    emissions_kg_per_kwh: {co2: 0.75}
  quay:
    type: car_park
    chargers: 4
    charge_kw: 11
    sessions:
      per_day: 4
      arrival: {values: ["08:00", "09:00", "10:00"]}
      stay: {values: [5h, 6h, 8h]}
      energy_kwh: {min: 8, max: 25}

# How the real site differs from the expected one above, which is what controllers plan with.
reality:
  assets:
    solar: {power_kw: {error: {relative: 0.25, correlation: 3h}}}    # a forecast error with a standard deviation of 25%
    village: {power_kw: {error: {relative: 0.08}}}
