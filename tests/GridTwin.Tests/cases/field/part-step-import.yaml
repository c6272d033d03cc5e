# For a quarter hour the AC car needs 40 kW: 10 from the grid, and 30 / 0.9 from the DC car. 2.5 x 0.2 + 8.33 x 0.3 =
# 3.00.
format: 1
time: {start: "2026-06-15T00:00", zone: UTC, duration: 2h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 10, export_limit_kw: 10, buy_price: 0.2, sell_price: 0.01}
  inverter: {type: converter, to: dc, rating_kw: 50, efficiency: 0.9}
  ac: {type: car_park, chargers: 1, charge_kw: 50, shortfall_penalty_per_kwh: 2,
       sessions: [{arrival: "2026-06-15T00:00", departure: "2026-06-15T00:15", energy_kwh: 10}]}
  fast: {type: car_park, bus: dc, chargers: 1, charge_kw: 50, discharge_kw: 50, v2g_payment_per_kwh: 0.3, shortfall_penalty_per_kwh: 2,
       sessions: [{arrival: "2026-06-15T00:00", departure: "2026-06-15T00:15", capacity_kwh: 60, soc_arrival: 0.9, soc_target: 0.5}]}
