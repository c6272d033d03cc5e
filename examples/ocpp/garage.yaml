# Eight chargers and a workshop behind one 63 A breaker. docs/backend.md walks through it. All figures are invented.
format: 1
name: Garage
time: {start: 2026-03-10T06:00, zone: Europe/Amsterdam, duration: 10h, step: 15min}

assets:
  grid: {type: grid, voltage_v: 400, limit_a: 63, protection: C, buy_price: 0.25}
  workshop:
    type: load
    power_kw: {every: 30min, values: [4, 4, 6, 8, 11, 14, 17, 20, 23, 25, 25, 22, 18, 14, 10, 8, 6, 4, 4, 4]}
  lot:
    type: car_park
    stations: {id: cp, count: 8, max_a: 16, min_a: 6, step_a: 1}
    sessions:
      - {arrival: 2026-03-10T06:20, departure: 2026-03-10T15:00, energy_kwh: 40}
      - {arrival: 2026-03-10T06:40, departure: 2026-03-10T15:00, energy_kwh: 36}
      - {arrival: 2026-03-10T06:55, departure: 2026-03-10T15:30, energy_kwh: 32}
      - {arrival: 2026-03-10T07:10, departure: 2026-03-10T15:30, energy_kwh: 28}
      - {arrival: 2026-03-10T07:20, departure: 2026-03-10T15:45, energy_kwh: 24}
      - {arrival: 2026-03-10T08:45, departure: 2026-03-10T15:45, energy_kwh: 12}

cases:
  lost-link:
    description: The site's router is down while the workshop starts up.
    set:
      reality.faults: [{kind: lost_commands, at: 2026-03-10T07:40, for: 3h}]
