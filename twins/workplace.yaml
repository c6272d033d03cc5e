# An office with solar panels, a battery and a staff car park. Its grid connection is too small to supply everything at
# once, so the site needs smart charging. All figures are invented, but of a typical size. docs/reference.md lists every
# key.
#
# Each key's name gives its unit. Prices are per kWh, and a state of charge (soc) is a fraction from 0 to 1.
format: 1
name: Workplace
currency: EUR

time:
  start: 2026-06-16T00:00     # in local time
  zone: Europe/Amsterdam
  duration: 24h
  step: 15min                 # the time step of the plan and of the outputs

# The weather forecast. To read it from a weather file, write 'file: my-town.epw'.
weather:
  irradiance_w_m2:
    every: 1h                 # a profile with one value for each hour, from the start of the run
    values: [0, 0, 0, 0, 0, 15, 85, 210, 350, 490, 610, 700, 750, 760, 730, 660, 550, 420, 280, 150, 50, 5, 0, 0]
  temperature_c:
    every: 3h
    values: [14, 13, 15, 20, 24, 25, 22, 17]

# The site as it is expected to be. The planner works from a linear model of these assets.
assets:
  grid:
    type: grid
    import_limit_kw: 150      # a single number is a constant profile
    export_limit_kw: 60
    buy_price:
      every: 1h
      values: &day-ahead-prices
        [96, 88, 84, 82, 85, 98, 128, 164, 171, 122, 74, 41, 22, 12, 18, 44, 86, 148, 215, 268, 241, 172, 126, 104]
      unit: EUR/MWh
      offset: 0.11            # tax and network fee, in EUR/kWh
    sell_price: {every: 1h, values: *day-ahead-prices, unit: EUR/MWh}
    demand_charge_per_kw: 0.12    # per kW of peak import; one day's share of the monthly rate, as it is not prorated
    emissions_kg_per_kwh: {co2: 0.27}

  office:
    type: load
    power_kw: {file: data/office.csv, column: office_kw}    # paths are relative to this file

  roof:
    type: pv
    rated_kw: 140             # the output follows the weather above; or give 'power_kw' as a profile
    loss_fraction: 0.1
    cell_temperature: silicon # hot cells produce less power

  battery:
    type: battery
    capacity_kwh: 120
    charge_kw: 60
    discharge_kw: 60
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    soc_min: 0.1
    soc_max: 0.95
    soc_initial: 0.5
    soc_final: 0.45           # the battery must end the run with at least this charge
    converter: typical        # the efficiency is lower at part load
    self_discharge_per_day: 0.002
    # Ageing prices the battery's degradation. For a plain price per kWh, write wear_cost_per_kwh instead.
    ageing: {chemistry: lfp, age: 730d, full_cycles: 600, replacement_cost_per_kwh: 220}

  lot:
    type: car_park
    chargers: 16
    charge_kw: 11
    discharge_kw: 10          # V2G, for the cars that allow it
    charge_efficiency: 0.92
    discharge_efficiency: 0.92
    soc_min: 0.3              # no car is discharged below this
    fee_per_kwh: 0.32         # what drivers pay for charging
    v2g_payment_per_kwh: 0.05 # what drivers are paid for discharging
    shortfall_penalty_per_kwh: 2    # the planner treats each kWh that a car leaves short as costing this much
    min_charge_kw: 1.4        # a charger delivers nothing below this power
    taper: cccv               # a nearly full car charges slowly
    # Sessions in a list are bookings, which controllers know of in advance. You can also give a log ({file: …}) or a
    # statistical description.
    sessions:
      - {id: car1, arrival: 2026-06-16T07:00, departure: 2026-06-16T15:30, capacity_kwh: 58, soc_arrival: 0.30, soc_target: 0.80}
      - {id: car2, arrival: 2026-06-16T07:30, departure: 2026-06-16T16:00, capacity_kwh: 77, soc_arrival: 0.55, soc_target: 0.80}
      - {id: car3, arrival: 2026-06-16T07:45, departure: 2026-06-16T12:30, capacity_kwh: 42, soc_arrival: 0.25, soc_target: 0.90, v2g: false}
      - {id: car4, arrival: 2026-06-16T08:00, departure: 2026-06-16T17:00, capacity_kwh: 64, soc_arrival: 0.40, soc_target: 0.80}
      - {id: car5, arrival: 2026-06-16T08:00, departure: 2026-06-16T17:30, capacity_kwh: 52, soc_arrival: 0.35, soc_target: 0.85, v2g: false}
      - {id: car6, arrival: 2026-06-16T08:15, departure: 2026-06-16T17:15, capacity_kwh: 82, soc_arrival: 0.45, soc_target: 0.80}
      - {id: car7, arrival: 2026-06-16T08:30, departure: 2026-06-16T16:30, capacity_kwh: 58, soc_arrival: 0.20, soc_target: 0.80, v2g: false}
      - {id: car8, arrival: 2026-06-16T08:30, departure: 2026-06-16T18:00, capacity_kwh: 75, soc_arrival: 0.60, soc_target: 0.80}
      - {id: car9, arrival: 2026-06-16T08:45, departure: 2026-06-16T17:45, capacity_kwh: 50, soc_arrival: 0.35, soc_target: 0.90, v2g: false}
      - {id: car10, arrival: 2026-06-16T09:00, departure: 2026-06-16T18:30, capacity_kwh: 64, soc_arrival: 0.40, soc_target: 0.75}
      - {id: car11, arrival: 2026-06-16T09:15, departure: 2026-06-16T20:30, capacity_kwh: 77, soc_arrival: 0.50, soc_target: 0.70}
      - {id: van, arrival: 2026-06-16T13:00, departure: 2026-06-16T23:45, capacity_kwh: 90, soc_arrival: 0.35, soc_target: 0.70}
      - {id: guest, arrival: 2026-06-16T10:00, departure: 2026-06-16T13:00, energy_kwh: 18}    # no battery data

# How the real day differs from the forecast above. --seed determines the random draws, and --ideal ignores all of it.
reality:
  weather:
    irradiance_w_m2:
      error: {relative: 0.25, correlation: 2h}    # clouds: a standard deviation of 25%; an error lasts for hours
  assets:
    office:
      power_kw:
        error: {relative: 0.06, correlation: 3h}
    battery:
      capacity_kwh: 112       # any key can have a true value that differs from the nameplate
    lot:
      drivers:
        late: {share: 0.3, by: {mean: 30min, sd: 20min}}
        leave_early: {share: 0.25, by: {min: 30min, max: 3h}}
        emptier: {share: 0.3, by_kwh: {mean: 5, sd: 3}}
        stay_away: {share: 0.05}
        unannounced:
          per_day: {min: 1, max: 4}
          arrival: {mean: "10:30", sd: 90min}
          stay: {min: 2h, max: 5h}
          energy_kwh: {mean: 14, sd: 4, min: 4}
  # These faults are rare, so most runs have none. 'gridtwin stress' meets them by chance, while 'gridtwin break'
  # searches for the ones that do harm.
  faults:
    - {kind: grid_limit, per_day: 0.05, between: ["08:00", "19:00"], for: {min: 30min, max: 3h}, limit_kw: {min: 110, max: 140}}
    - {kind: failure, asset: lot, chargers: 2, per_day: 0.05, for: {min: 1h, max: 6h}}
    - {kind: lost_commands, per_day: 0.1, for: {min: 5min, max: 1h}}
