# A cycle earns 0.06 a kWh, and wears this battery by more than that. The best plan leaves it idle: 10 kW x 12 h x
# (0.20 + 0.26) = 55.20 for energy. Calendar ageing comes on top of that.
format: 1
time: {start: 2026-01-20T00:00, zone: UTC, duration: 24h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 100, buy_price: {every: 12h, values: [0.20, 0.26]}}
  shop: {type: load, power_kw: 10}
  battery: {type: battery, capacity_kwh: 100, charge_kw: 50, soc_min: 0.1, soc_initial: 0.1, ageing: nmc}
