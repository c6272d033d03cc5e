# A car stays 40 h and needs 14 kWh. The tariff has two hours at 0.05 from hour 36: realised.total_cost should be 14 x
# 0.05 = 0.70.
format: 1
time: {start: 2026-01-17T00:00, zone: UTC, duration: 48h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 30, buy_price: {time_of_use: [{days: sat, from: "00:00", to: "06:00", value: 0.2}, {days: sun, from: "12:00", to: "14:00", value: 0.05}, {value: 0.3}]}}
  lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: [{arrival: 2026-01-17T00:00, departure: 2026-01-18T16:00, energy_kwh: 14}]}
