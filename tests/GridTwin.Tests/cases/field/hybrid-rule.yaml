# 8 kW of solar behind a 5 kW hybrid inverter, and a DC battery with room for the other 8 - 5 = 3 kW: violations
# should be empty.
format: 1
time: {start: 2026-06-15T08:00, zone: UTC, duration: 4h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 10, export_limit_kw: 10, buy_price: 0.3, sell_price: 0.05}
  house: {type: load, power_kw: 6}
  inv: {type: converter, to: dc, rating_kw: 5}
  pv: {type: pv, bus: dc, power_kw: [8,8,0,0]}
  bat: {type: battery, bus: dc, capacity_kwh: 10, charge_kw: 5, soc_initial: 0}
