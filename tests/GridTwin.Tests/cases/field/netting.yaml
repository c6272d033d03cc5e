# The car takes 20 kW in the second half hour, when the roof gives 10: 5 kWh are bought, so the plan costs 5 x 0.3 =
# 1.50.
format: 1
time: {start: "2026-06-15T00:00", zone: UTC, duration: 1h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 50, export_limit_kw: 50, buy_price: 0.3}
  roof: {type: pv, power_kw: 10}
  lot: {type: car_park, chargers: 1, charge_kw: 20, sessions: [{arrival: "2026-06-15T00:30", departure: "2026-06-15T01:00", energy_kwh: 10}]}
