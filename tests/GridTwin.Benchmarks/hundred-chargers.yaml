# A day at a large staff car park behind a tight connection. Each seed draws other cars.
format: 1
name: 100 chargers
time: {start: 2026-06-16T00:00, zone: Europe/Amsterdam, duration: 24h, step: 15min}
assets:
  grid:
    type: grid
    import_limit_kw: 300
    buy_price: {every: 3h, values: [0.20, 0.19, 0.27, 0.19, 0.13, 0.20, 0.35, 0.24], repeat: true}
  lot:
    type: car_park
    chargers: 100
    charge_kw: 11
    charge_efficiency: 0.92
    sessions:
      per_day: 100
      arrival: {mean: "08:30", sd: 90min}
      stay: {mean: 8h, sd: 90min, min: 2h}
      capacity_kwh: {values: [45, 60, 77]}
      soc_arrival: {min: 0.2, max: 0.6}
      soc_target: 0.8
