# Four booked vans need 120 kWh each in 60 h behind 10 kW. 480 <= 600 kWh, so realised.ev_shortfall_kwh should be 0.
format: 1
time: {start: 2026-01-16T18:00, zone: UTC, duration: 60h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 10, buy_price: {time_of_use: [{from: "00:00", to: "14:00", value: 0.15}, {value: 0.3}]}}
  lot:
    type: car_park
    chargers: 4
    charge_kw: 22
    sessions:
      - &v {arrival: 2026-01-16T18:00, departure: 2026-01-19T06:00, energy_kwh: 120}
      - *v
      - *v
      - *v
