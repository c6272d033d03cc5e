# Small enough to work by hand. The second car arrives within a step.
format: 1
time: {start: 2026-01-05T00:00, zone: UTC, duration: 3h, step: 1h}
assets:
  grid: {type: grid, import_limit_kw: 20, export_limit_kw: 20, buy_price: [0.4, 0.1, 0.3], demand_charge_per_kw: 1}
  battery: {type: battery, capacity_kwh: 40, charge_kw: 8, discharge_kw: 4, charge_efficiency: 1, discharge_efficiency: 1,
    soc_min: 0, soc_max: 1, soc_initial: 0.5, soc_final: 0}
  load: {type: load, power_kw: 2, fixed_cost_per_h: 0.5}
  lot:
    type: car_park
    chargers: 2
    charge_kw: 10
    fee_per_kwh: 0.5
    shortfall_penalty_per_kwh: 5
    sessions:
      - {id: a, arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, energy_kwh: 12}
      - {id: b, arrival: 2026-01-05T00:30, departure: 2026-01-05T02:00, energy_kwh: 9}
