# A thousand stations that all get a car within two minutes, with half of the current that they could take.
format: 1
name: 1,000 charge points
time: {start: 2026-06-16T08:00, zone: Europe/Amsterdam, duration: 5min, step: 30s}
assets:
  grid: {type: grid, voltage_v: 400, limit_a: 8000, buy_price: 0.2}
  lot:
    type: car_park
    stations: {count: 1000, max_a: 16, min_a: 6, step_a: 1}
    sessions:
      per_day: 1000
      arrival: {min: "08:00", max: "08:02"}
      stay: 8h
      energy_kwh: 20
