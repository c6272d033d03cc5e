# A 3.7 kW single-phase car at a charger whose three-phase minimum is 4.2 kW. It should get its 10 kWh under every
# controller: realised.ev_delivered_kwh 10, cost 10 x 0.3 = 3, no violation.
format: 1
time: {start: 2026-01-20T18:00, zone: UTC, duration: 6h, step: 30min}
assets:
  grid: {type: grid, import_limit_kw: 20, buy_price: 0.3}
  lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4.2, sessions: [{arrival: 2026-01-20T18:00, departure: 2026-01-20T23:30, energy_kwh: 10, charge_kw: 3.7}]}
