# Three cars, 10 kWh each in 4 h, 9 kW connection, chargers' minimum 4.2 kW. Two at a time at 4.5 kW take 30 / 9 =
# 3.33 h: realised.peak_import_kw should be 9 and ev_shortfall_kwh 0.
format: 1
time: {start: 2026-06-15T10:00, zone: UTC, duration: 4h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 9, buy_price: 0.3}
  lot:
    type: car_park
    chargers: 3
    charge_kw: 7
    min_charge_kw: 4.2
    sessions:
      - {arrival: 2026-06-15T10:00, departure: 2026-06-15T14:00, energy_kwh: 10}
      - {arrival: 2026-06-15T10:00, departure: 2026-06-15T14:00, energy_kwh: 10}
      - {arrival: 2026-06-15T10:00, departure: 2026-06-15T14:00, energy_kwh: 10}
