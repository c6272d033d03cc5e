# The battery starts 1 kWh below its floor, and should be steered back: realised.total_cost (4 + 1) x 0.3 = 1.50.
format: 1
time: {start: 2026-01-12T00:00, zone: UTC, duration: 4h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 10, buy_price: 0.3}
  house: {type: load, power_kw: 1}
  bat: {type: battery, capacity_kwh: 10, charge_kw: 3, soc_min: 0.2, soc_initial: 0.1}
