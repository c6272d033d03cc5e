# Aluisio et al. 2019: five fleet cars, PV and a battery on a DC bus, planned by an iterated MILP. See docs/papers.md.
# Values come from the paper's tables and text unless they are marked as assumed. The paper's charts were not available,
# so every profile, trip and curve is assumed. Without --case, this twin is the sunny day.
#   gridtwin study iterate twins/aluisio-2019.yaml
format: 1
name: Aluisio 2019
currency: EUR
time: {start: 2026-06-15T00:00, zone: Europe/Rome, duration: 24h, step: 15min}
planning: {iterate: true, naive: true}

assets:
  grid:
    type: grid
    bus: ac
    import_limit_kw: 50
    export_limit_kw: 50
    # These prices are assumed, within the paper's ranges and with its peak hours.
    buy_price: {time_of_use: [{from: "10:00", to: "12:00", value: 0.18}, {from: "19:00", to: "22:00", value: 0.19}, {from: "07:00", to: "19:00", value: 0.16}, {value: 0.13}]}
    sell_price: {time_of_use: [{from: "10:00", to: "12:00", value: 0.06}, {from: "19:00", to: "22:00", value: 0.07}, {from: "07:00", to: "19:00", value: 0.05}, {value: 0.03}]}

  # Each cable's loss is assumed, within the paper's range of 0.035 to 0.055.
  inverter:
    type: converter
    from: ac
    to: dc
    rating_kw: 50
    efficiency: 0.93
    cable_loss: 0.035
    part_load: &curve {load: [0.05, 0.1, 0.2, 0.4, 0.7, 1], relative_efficiency: [0.8, 0.89, 0.95, 0.99, 1.005, 1]}

  pv:
    type: pv
    bus: dc
    connection: {rating_kw: 40, efficiency: 0.965, part_load: *curve, cable_loss: 0.055}
    power_kw: {every: 1h, repeat: true, values: [0, 0, 0, 0, 0, 1, 5, 12, 19, 26, 31, 34, 35, 34, 31, 26, 19, 12, 5, 1, 0, 0, 0, 0]}

  ess:
    type: battery
    bus: dc
    connection: {efficiency: 0.965, part_load: *curve, cable_loss: 0.035}
    capacity_kwh: 60
    charge_kw: 30
    charge_efficiency: 0.9
    discharge_efficiency: 0.9
    soc_min: 0.25
    soc_max: 0.95
    soc_initial: 0.6           # assumed, as are the next three keys
    self_discharge_kw: 0.01
    wear: {replacement_cost_per_kwh: 400, cycles: 4500, depth: 0.7}
    capacity_fade: &fade {per_cycle: 0.00005}

  ev1: &ev
    type: vehicle
    bus: dc
    connection: {efficiency: 0.965, part_load: *curve, cable_loss: 0.045}
    capacity_kwh: 24
    charge_kw: 10
    discharge_kw: 10
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    soc_min: 0.2
    soc_initial: 0.95
    kwh_per_km: 0.12
    side: owners
    # These prices are assumed, within the paper's ranges and with its peak hours.
    fee_per_kwh: {time_of_use: [{from: "10:00", to: "12:00", value: 0.23}, {from: "19:00", to: "22:00", value: 0.24}, {from: "07:00", to: "19:00", value: 0.21}, {value: 0.19}]}
    v2g_payment_per_kwh: {time_of_use: [{from: "10:00", to: "12:00", value: 0.38}, {from: "19:00", to: "22:00", value: 0.39}, {from: "07:00", to: "19:00", value: 0.36}, {value: 0.33}]}
    self_discharge_kw: 0.005   # assumed, as are the next three keys
    wear: {replacement_cost_per_kwh: 400, cycles: 4000, depth: 0.8}
    capacity_fade: *fade
    trips: [{leave: "10:00", back: "11:30", distance_km: 30}, {leave: "13:00", back: "14:15", distance_km: 25}, {leave: "16:30", back: "18:00", distance_km: 35}]
  ev2: {<<: *ev, trips: [{leave: "10:30", back: "12:30", distance_km: 45}, {leave: "15:00", back: "17:30", distance_km: 55}]}
  ev3: {<<: *ev, trips: [{leave: "11:00", back: "12:00", distance_km: 20}, {leave: "14:00", back: "15:30", distance_km: 35}, {leave: "17:30", back: "19:00", distance_km: 30}]}
  ev4: {<<: *ev, trips: [{leave: "12:00", back: "15:00", distance_km: 70}]}
  ev5: {<<: *ev, trips: [{leave: "10:15", back: "11:15", distance_km: 20}, {leave: "16:00", back: "18:30", distance_km: 40}]}

reality:    # assumed: the paper has no forecast errors
  assets:
    pv: {power_kw: {error: {relative: 0.1}}}

cases:
  sunny: {}
  cloudy:
    description: 45% of the sun, and prices 5% lower
    set: {assets.pv.power_kw.scale: 0.45, assets.grid.buy_price.scale: 0.95, assets.grid.sell_price.scale: 0.95}
  rainy:
    description: A dark morning and little sun, and prices 5% higher
    set: {assets.pv.power_kw.values: [0, 0, 0, 0, 0, 0, 0, 0, 0.5, 1.5, 3, 4, 5, 5, 4, 3, 2, 1, 0.5, 0, 0, 0, 0, 0], assets.grid.buy_price.scale: 1.05, assets.grid.sell_price.scale: 1.05}
