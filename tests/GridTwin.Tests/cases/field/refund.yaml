# A car that leaves emptier than it came is refunded at the fee, 0.3, so selling its energy at 0.1 loses: the plan
# costs 0.
format: 1
time: {start: "2026-06-15T00:00", zone: UTC, duration: 4h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 50, export_limit_kw: 50, buy_price: 0.2, sell_price: 0.1}
  lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, fee_per_kwh: 0.3, shortfall_penalty_per_kwh: 2,
        sessions: [{arrival: "2026-06-15T00:00", departure: "2026-06-15T04:00", capacity_kwh: 50, soc_arrival: 0.9, soc_target: 0.5}]}
