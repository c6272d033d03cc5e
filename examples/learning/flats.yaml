# The car park of a block of flats, on an hourly tariff. Each seed brings other cars and other prices. All figures are
# invented. learn.py trains a policy for it.
format: 1
name: Flats
currency: EUR
time: {start: 2026-03-10T15:00, zone: Europe/Amsterdam, duration: 20h, step: 1h}

assets:
  grid:
    type: grid
    import_limit_kw: 120
    buy_price:
      every: 2h
      repeat: true
      values: [0.17, 0.13, 0.15, 0.27, 0.30, 0.22, 0.18, 0.21, 0.33, 0.42, 0.35, 0.24]

  lot:
    type: car_park
    chargers: 10
    charge_kw: 11
    shortfall_penalty_per_kwh: 1    # what a missing kWh is worth to a driver
    sessions:
      per_day: {min: 6, max: 10}
      arrival: {mean: "18:30", sd: 80min, min: "15:00", max: "22:00"}
      stay: {mean: 11h, sd: 2h, min: 4h, max: 13h}
      energy_kwh: {min: 8, max: 35}

reality:
  assets:
    grid: {buy_price: {error: {relative: 0.15, correlation: 4h}}}
