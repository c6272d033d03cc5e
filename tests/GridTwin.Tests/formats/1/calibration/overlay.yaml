# Fitted to telemetry from 2026-06-15T22:00:00Z to 2026-06-16T22:00:00Z.
assets:
  battery:
    charge_efficiency: 0.94883
    discharge_efficiency: 0.94983
    capacity_kwh: 112
    converter: {no_load_loss: 0.0072, quadratic_loss: 0.035521}
