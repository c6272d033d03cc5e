# The load peaks at 70 kW, so shaving must never give more. Refilling in full needs (2 x 70 + 2 x 45) / 4 = 57.5 kW at
# best. realised.peak_import_kw should be 50 to 57.5.
format: 1
time: {start: 2026-06-15T08:00, zone: UTC, duration: 6h, step: 30min}
assets:
  grid: {type: grid, import_limit_kw: 150, buy_price: 0.2, demand_charge_per_kw: 10}
  site: {type: load, power_kw: {every: 1h, values: [35,35,70,70,45,45]}}
  bat: {type: battery, capacity_kwh: 60, charge_kw: 60, soc_initial: 1}
