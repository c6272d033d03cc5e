# 48 kWh a night for 7 nights, 4 cheap hours. Each kW above 4 costs 2 once and saves 4 x 0.2 x 7 = 5.6, so charge at
# 12 kW: realised.total_cost should be 336 x 0.1 + 12 x 2 = 57.60.
format: 1
time: {start: 2026-02-02T12:00, zone: UTC, duration: 168h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 30, demand_charge_per_kw: 2, buy_price: {time_of_use: [{from: "02:00", to: "06:00", value: 0.1}, {value: 0.3}]}}
  lot: {type: car_park, chargers: 1, charge_kw: 22, known: ahead, sessions: {per_day: 1, arrival: "18:00", stay: 12h, energy_kwh: 48}}
