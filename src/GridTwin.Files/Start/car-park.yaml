# An office car park with PV and a battery.
# All figures are invented: replace them with your own.
format: 1
currency: EUR
time: {start: 2026-06-16T00:00, zone: UTC, duration: 24h, step: 15min}

assets:
  grid:
    type: grid
    voltage_v: 400    # from line to line
    limit_a: 160    # the main fuse, on each line
    export_limit_kw: 50
    # A daily pattern in local time: one price for every 3 hours, starting at midnight.
    buy_price: {every: 3h, repeat: true, values: [0.19, 0.18, 0.27, 0.21, 0.15, 0.22, 0.36, 0.25]}
    sell_price: 0.05
    tariff: {prorate: true}    # a run bears its share of any monthly charges that you add
  office:
    type: load
    power_kw: {every: 3h, repeat: true, values: [15, 15, 35, 55, 55, 45, 20, 15]}
  roof:
    type: pv
    power_kw: {every: 2h, repeat: true, values: [0, 0, 0, 8, 35, 62, 70, 58, 30, 6, 0, 0]}
  battery:
    type: battery
    capacity_kwh: 80
    charge_kw: 40
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    soc_min: 0.1
    soc_initial: 0.5
  lot:
    type: car_park
    stations:
      count: 20
      phases: [L1, L2, L3]    # of the first; each further station is wired one line on
      max_a: 16    # on each phase
      min_a: 6
      step_a: 1    # the stations offer whole amps
    sessions:    # drawn at random; or list bookings, or use your own log: {file: sessions.csv}
      per_day: {min: 12, max: 18}
      per_weekend_day: 2
      groups:
        - weight: 3
          arrival: {mean: "08:30", sd: 1h}
          stay: {mean: 8h, sd: 1h, min: 4h}
          energy_kwh: {mean: 16, sd: 6, min: 3, max: 40}
        # One car in four charges on a single phase.
        - weight: 1
          phases: 1
          arrival: {mean: "08:30", sd: 1h}
          stay: {mean: 8h, sd: 1h, min: 4h}
          energy_kwh: {mean: 9, sd: 3, min: 3, max: 14}

# How the real site differs from the expected one above, which is what controllers plan with.
reality:
  assets:
    roof: {power_kw: {error: {relative: 0.25, correlation: 2h}}}    # a forecast error with a standard deviation of 25%
    office: {power_kw: {error: {relative: 0.08}}}
    lot: {drivers: {leave_early: {share: 0.2, by: {min: 30min, max: 2h}}}}    # 20% of the drivers leave early
