# Nothing is uncertain, and there is ample power and time: the slower car needs 4.4 of its 8.75 hours. No car should
# leave short.
format: 1
time: {start: 2026-06-16T07:00, zone: UTC, duration: 9h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 100, buy_price: {every: 1h, values: [.28, .27, .26, .25, .24, .23, .22, .21, .20]}}
  lot:
    type: car_park
    chargers: 3
    charge_kw: 11
    taper: cccv
    sessions:
      - {id: to90, arrival: 2026-06-16T07:00, departure: 2026-06-16T15:45, capacity_kwh: 60, soc_arrival: 0.5, soc_target: 0.9}
      - {id: to100, arrival: 2026-06-16T07:00, departure: 2026-06-16T15:45, capacity_kwh: 60, soc_arrival: 0.5, soc_target: 1}
