# Twelve buses that charge overnight on a connection too small for all at once. The figures are invented: put in your own.
format: 1
currency: EUR
time: {start: 2026-03-10T12:00, zone: UTC, duration: 24h, step: 15min}

assets:
  grid:
    type: grid
    import_limit_kw: 600
    buy_price: {every: 3h, repeat: true, values: [0.13, 0.14, 0.24, 0.21, 0.18, 0.22, 0.31, 0.19]}    # from local midnight
    demand_charge_per_kw: 0.3    # paid in full on the month's peak, so this is one day's share of it
  workshop:
    type: load
    power_kw: {every: 6h, repeat: true, values: [30, 70, 70, 50]}
  buses:
    type: car_park
    chargers: 12
    charge_kw: 120
    charge_efficiency: 0.94
    taper: cccv    # plant only: a nearly full bus charges slowly
    sessions:    # or a list from the timetable, or your own log: {file: sessions.csv}
      known: ahead
      per_day: 12
      arrival: {min: "18:30", max: "22:30"}
      stay: {min: 7h, max: 10h}
      capacity_kwh: 400
      soc_arrival: {mean: 0.3, sd: 0.07, min: 0.1, max: 0.6}
      soc_target: 0.85

# How the world departs from the above.
reality:
  assets:
    buses:
      drivers:
        late: {share: 0.4, by: {min: 5min, max: 45min}}
        emptier: {share: 0.3, by_kwh: {min: 5, max: 30}}
