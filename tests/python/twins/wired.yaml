# Two one-phase stations on L1 of a 20 A panel. A load of 10 A joins them half-way through the second hour.
format: 1
time: {start: 2026-01-05T00:00, zone: UTC, duration: 2h, step: 1h}
assets:
  grid: {type: grid, voltage_v: 398.3717, limit_a: 100, buy_price: 0.2}    # 230 V to neutral
  board: {type: panel, to: garage, limit_a: 20}
  heater: {type: load, bus: garage, phases: [L1], power_kw: {every: 30min, values: [0, 0, 0, 2.3]}}
  lot:
    type: car_park
    stations:
      - {id: left, bus: garage, phases: [L1], max_a: 16, min_a: 6, step_a: 1}
      - {id: right, bus: garage, phases: [L1], max_a: 16, min_a: 6, step_a: 1}
    sessions:
      - {id: a, arrival: 2026-01-05T00:00, departure: 2026-01-05T09:00, energy_kwh: 20}
      - {id: b, arrival: 2026-01-05T00:00, departure: 2026-01-05T09:00, energy_kwh: 20}
