# The first driver asks for 100 kWh, but the car is full after 5. The second needs 40 kWh in 8 hours at 11 kW, and
# should get them.
format: 1
time: {start: 2026-03-10T00:00, zone: UTC, duration: 24h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 11, buy_price: 0.2}
  lot: {type: car_park, chargers: 2, charge_kw: 11, sessions: {file: full-car.csv}}
