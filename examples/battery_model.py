"""A battery's plant model as an outside program: 100 kWh with no losses, half full at the start.

Give a battery `plant_program: python3 battery_model.py`, and run with --allow-programs.
"""
import json
import sys

CAPACITY_KWH = 100
stored_kwh, power_kw, last_s = 50.0, 0.0, 0.0

for line in sys.stdin:
    question = json.loads(line)
    stored_kwh += power_kw * (question["elapsed_s"] - last_s) / 3600
    stored_kwh = min(max(stored_kwh, 0), CAPACITY_KWH)
    last_s = question["elapsed_s"]

    power_kw = question["set_point_kw"] or 0
    room_kwh = CAPACITY_KWH - stored_kwh if power_kw > 0 else stored_kwh
    if room_kwh < 1e-6:
        power_kw = 0

    answer = {"power_kw": power_kw, "soc": stored_kwh / CAPACITY_KWH}
    if power_kw:
        answer["next_in_s"] = min(3600 * room_kwh / abs(power_kw), 86400)  # when it is full or empty
    print(json.dumps(answer), flush=True)
