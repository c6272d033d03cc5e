"""A battery's plant model as an outside program: 100 kWh with no losses, half full at the start.

Give a battery `plant_program: python3 battery_model.py`, and run with --allow-programs.
"""
import json
import sys

CAPACITY_KWH = 100.0
NEGLIGIBLE_KWH = 1e-6
SECONDS_PER_HOUR = 3600
MAX_WAIT_S = 24 * SECONDS_PER_HOUR


class Battery:
    """An ideal store of energy. Positive power charges it."""

    def __init__(self) -> None:
        self.stored_kwh = CAPACITY_KWH / 2
        self.power_kw = 0.0
        self.elapsed_s = 0.0

    def advance_to(self, elapsed_s: float) -> None:
        """Adds the energy that has flowed since the last request."""
        charged_kwh = self.power_kw * (elapsed_s - self.elapsed_s) / SECONDS_PER_HOUR
        self.stored_kwh = min(max(self.stored_kwh + charged_kwh, 0), CAPACITY_KWH)
        self.elapsed_s = elapsed_s

    def follow(self, set_point_kw: float) -> dict[str, float]:
        """Takes the set-point unless the battery is full or empty, and returns the answer for GridTwin."""
        room_kwh = CAPACITY_KWH - self.stored_kwh if set_point_kw > 0 else self.stored_kwh
        self.power_kw = 0 if room_kwh < NEGLIGIBLE_KWH else set_point_kw

        answer = {"power_kw": self.power_kw, "soc": self.stored_kwh / CAPACITY_KWH}
        if self.power_kw != 0:
            # GridTwin is to ask again at the moment when the battery becomes full or empty.
            answer["next_in_s"] = min(SECONDS_PER_HOUR * room_kwh / abs(self.power_kw), MAX_WAIT_S)
        return answer


def main() -> None:
    battery = Battery()
    for line in sys.stdin:
        request = json.loads(line)
        battery.advance_to(request["elapsed_s"])
        answer = battery.follow(request["set_point_kw"] or 0)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
