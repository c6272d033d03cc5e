# The cheap rate ends at 00:30, and the car charges 3 kWh before then: realised.total_cost should be 3 x 0.1 = 0.30.
format: 1
time: {start: 2026-01-20T00:00, zone: UTC, duration: 2h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 10, buy_price: {time_of_use: [{from: "20:30", to: "00:30", value: 0.1}, {value: 0.5}]}}
  lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: [{arrival: 2026-01-20T00:00, departure: 2026-01-20T00:30, energy_kwh: 3}]}
