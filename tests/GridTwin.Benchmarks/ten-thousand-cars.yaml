# A day of 10,000 cars, most of which allow V2G. Each case gives them another kind of limit.
format: 1
name: 10,000 cars
time: {start: 2026-06-16T00:00, zone: Europe/Amsterdam, duration: 24h, step: 15min}
assets:
  grid:
    type: grid
    import_limit_kw: 60000
    export_limit_kw: 30000
    buy_price: {every: 2h, values: [0.10, 0.09, 0.10, 0.16, 0.32, 0.14, 0.08, 0.11, 0.27, 0.36, 0.20, 0.12]}
    sell_price: {every: 2h, values: [0.07, 0.06, 0.07, 0.13, 0.29, 0.11, 0.05, 0.08, 0.24, 0.33, 0.17, 0.09]}
    demand_charge_per_kw: 0.5
  offices:
    type: load
    power_kw: {every: 3h, values: [15000, 16000, 24000, 32000, 34000, 31000, 24000, 18000]}
  roofs:
    type: pv
    power_kw: {every: 3h, values: [0, 1000, 12000, 30000, 34000, 20000, 4000, 0]}
  lot:
    type: car_park
    chargers: 10000
    charge_kw: 11
    discharge_kw: 10
    charge_efficiency: 0.92
    discharge_efficiency: 0.9
    soc_min: 0.2
    v2g_payment_per_kwh: 0.05
    sessions:
      known: ahead
      per_day: 10000
      arrival: {mean: "08:30", sd: 60min}
      stay: {mean: 8h, sd: 60min, min: 5h}
      capacity_kwh: {values: [45, 60, 77]}
      soc_arrival: {min: 0.3, max: 0.6}
      soc_target: 0.85
      v2g_share: 0.75
cases:
  minimum:
    set: &minimum {assets.lot.min_charge_kw: 4.2}
  taper:
    set: &taper {assets.lot.taper: cccv}
  reserve:
    set: &reserve {assets.market: {type: reserve, price_per_kw_h: 0.02}}
  usage:
    set: {assets.lot.max_active_steps: 20}
  mix:
    set:
      <<: [*minimum, *taper, *reserve]
      assets.lot.max_reversals: 2
