# Every solve ends long before its time limit, so the status is optimal.
format: 1
time: {start: '2026-06-16T06:00:00Z', zone: UTC, duration: 180min, step: 15min}
weather:
  wind_m_s:
    every: 3h
    repeat: true
    values: [19.159, 17.377, 0, 12.376, 8.999, 0, 23.898, 6.686]
  latitude: -34
  longitude: 5
assets:
  vehicle2:
    type: vehicle
    capacity_kwh: 8000
    soc_initial: 1
    charge_kw: 0
    discharge_kw: 51.765
    trips:
    - {leave: '2026-06-16T08:14:59Z', back: '2026-06-16T08:46:01Z', energy_kwh: 0.001}
  load3: {type: load, power_kw: 0.001}
