# 2 kW of solar, no export, a charger's minimum of 4.2 kW, 8 kWh to charge. At best 4.2 kW for 1.905 h, importing 2.2
# kW: planned.total_cost should be 2.2 x 1.905 x 0.3 = 1.257.
format: 1
time: {start: 2026-06-15T10:00, zone: UTC, duration: 4h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 20, buy_price: 0.3}
  pv: {type: pv, power_kw: 2}
  lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4.2, sessions: [{arrival: 2026-06-15T10:00, departure: 2026-06-15T14:00, energy_kwh: 8}]}
