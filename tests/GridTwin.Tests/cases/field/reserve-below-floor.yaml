# A car that comes just below soc_min can hold reserve once it is charged above it. A separate MILP gives 0.63; from
# 0.20 it gives 0.50.
format: 1
time: {start: "2026-06-15T00:00", zone: UTC, duration: 10h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 50, export_limit_kw: 50, buy_price: 0.2, sell_price: 0.1}
  lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, soc_min: 0.2, shortfall_penalty_per_kwh: 2,
        sessions: [{arrival: "2026-06-15T00:00", departure: "2026-06-15T10:00", capacity_kwh: 50, soc_arrival: 0.19, soc_target: 0.8}]}
  reserve: {type: reserve, price_per_kw_h: 0.05}
