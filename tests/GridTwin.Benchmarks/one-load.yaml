# The least that a site can be, so that a run of it measures the start-up.
format: 1
time: {start: 2026-06-16T00:00, zone: Europe/Amsterdam, duration: 24h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 300, buy_price: 0.2}
  house: {type: load, power_kw: 5}
