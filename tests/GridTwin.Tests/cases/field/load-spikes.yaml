# A full 10 kWh, 5 kW battery and a 4 kWh evening load that never passes 4 kW: realised.total_cost should be 0.
format: 1
time: {start: 2026-06-15T18:00, zone: UTC, duration: 2h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 10, buy_price: 0.3}
  house: {type: load, power_kw: {every: 5min, values: [1,4,1,1,4,1,1,4,1,1,4,1,1,4,1,1,4,1,1,4,1,1,4,1]}}
  bat: {type: battery, capacity_kwh: 10, charge_kw: 5, soc_initial: 1, soc_final: 0}
