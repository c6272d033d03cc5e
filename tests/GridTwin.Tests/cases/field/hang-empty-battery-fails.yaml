# An empty battery with self_discharge_kw is told to charge while a failure keeps it from doing so. The run must end.
format: 1
time: {start: 2026-06-16T06:00, zone: UTC, duration: 2h, step: 15min}
assets:
  grid: {type: grid, import_limit_kw: 100, buy_price: [0.3, 0.3, 0.1, 0.1, 0.1, 0.1, 0.3, 0.3]}
  battery: {type: battery, capacity_kwh: 100, charge_kw: 50, soc_initial: 0, soc_final: 0.5, self_discharge_kw: 0.05}
reality:
  faults:
    - {kind: failure, asset: battery, at: 2026-06-16T06:10, for: 1h}
