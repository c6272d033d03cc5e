# Six chargers under a roof of tilted PV, whose output is modelled from the weather.
# All figures are invented: replace them with your own.
format: 1
currency: EUR
time: {start: 2026-03-24T00:00, zone: UTC, duration: 24h, step: 15min}

# To use real weather, replace this section with 'weather: {file: site.epw}'.
weather:
  latitude: 51.5    # the main city of the time zone: put your site's own position here
  longitude: 0    # east is positive
  # On the ground. A daily pattern in local time: one value for every 2 hours, starting at midnight.
  irradiance_w_m2: {every: 2h, repeat: true, values: [0, 0, 0, 60, 280, 470, 500, 340, 100, 0, 0, 0]}
  temperature_c: {every: 6h, repeat: true, values: [5, 9, 14, 8]}

assets:
  grid:
    type: grid
    import_limit_kw: 30
    export_limit_kw: 30
    buy_price: {every: 3h, repeat: true, values: [0.18, 0.17, 0.29, 0.25, 0.2, 0.28, 0.39, 0.27]}
    sell_price: 0.05
  roof:
    type: pv
    rated_kw: 40
    tilt_deg: 15    # it faces the equator, unless you add azimuth_deg
    transposition: perez    # a sky that is brighter around the sun, and reflection from the glass
    loss_fraction: 0.1
    cell_temperature: silicon
  lot:
    type: car_park
    chargers: 6
    charge_kw: 11
    sessions:
      - {id: a, arrival: 2026-03-24T07:30, departure: 2026-03-24T16:00, energy_kwh: 25}
      - {id: b, arrival: 2026-03-24T08:00, departure: 2026-03-24T17:30, energy_kwh: 32}
      - {id: c, arrival: 2026-03-24T08:15, departure: 2026-03-24T12:30, energy_kwh: 14}
      - {id: d, arrival: 2026-03-24T08:45, departure: 2026-03-24T17:00, energy_kwh: 40}
      - {id: e, arrival: 2026-03-24T09:30, departure: 2026-03-24T18:00, energy_kwh: 18}
      - {id: f, arrival: 2026-03-24T13:00, departure: 2026-03-24T17:00, energy_kwh: 20}

# How the real site differs from the expected one above, which is what controllers plan with.
reality:
  weather:
    irradiance_w_m2: {error: {relative: 0.25, correlation: 2h}}    # a forecast error with a standard deviation of 25%
