# A V2G car comes with 30 kWh and wants 48 at 07:00, 7 h after the run ends. At 3 kW it must hold 48 - 21 = 27 kWh at
# midnight, and selling at 0.05 to buy back at 0.30 loses: planned.ev_delivered_kwh should be >= 0 (never below -3),
# and total_cost >= 0.
format: 1
time: {start: 2026-01-20T12:00, zone: UTC, duration: 12h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 20, export_limit_kw: 20, buy_price: 0.3, sell_price: 0.05}
  lot: {type: car_park, chargers: 1, charge_kw: 3, discharge_kw: 7, sessions: [{arrival: 2026-01-20T18:00, departure: 2026-01-21T07:00, capacity_kwh: 60, soc_arrival: 0.5, soc_target: 0.8}]}
