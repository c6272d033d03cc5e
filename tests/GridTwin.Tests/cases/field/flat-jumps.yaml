# Two like cars share 11 kW at a flat price. One after the other is optimal, so schedule.csv needs one start for each
# car: 2 in all.
format: 1
time: {start: 2026-01-20T18:00, zone: UTC, duration: 6h, step: 5min}
assets:
  grid: {type: grid, import_limit_kw: 12, buy_price: 0.3}
  house: {type: load, power_kw: 1}
  lot:
    type: car_park
    chargers: 2
    charge_kw: 11
    sessions:
      - {id: a, arrival: 2026-01-20T18:00, departure: 2026-01-20T23:30, energy_kwh: 15}
      - {id: b, arrival: 2026-01-20T18:00, departure: 2026-01-20T23:30, energy_kwh: 15}
