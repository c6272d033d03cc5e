# One of each asset that takes a set-point, and no car park.
format: 1
time: {start: 2026-01-05T00:00, zone: UTC, duration: 2h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 100, export_limit_kw: 100, buy_price: 1, sell_price: 1}
  roof: {type: pv, power_kw: 10}
  engine: {type: generator, max_kw: 8, cost_per_kwh: 0}
  process: {type: load, power_kw: 20, shiftable_fraction: 0.2}
  van: {type: vehicle, capacity_kwh: 60, charge_kw: 6, soc_initial: 0.5, soc_final: 0,
    trips: [{leave: "01:00", back: "05:00", energy_kwh: 15}]}
sizing: {years: 1, discount_rate: 0, choose: {grid.import_limit_kw: {min: 50, max: 100, cost: 1}}}
