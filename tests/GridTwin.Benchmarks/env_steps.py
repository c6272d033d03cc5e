"""Steps the Python environment at 100 chargers with random actions, and prints the steps a second as JSON.

Every action changes every parked car's set-point, which is the most work that a step can be. Resets are included.
"""
import json
import sys
import time
from pathlib import Path

import numpy as np

import gridtwin

TWIN = Path(__file__).with_name("hundred-chargers.yaml")
EPISODES = 500


def main(project: bool) -> None:
    random = np.random.default_rng(1)
    with gridtwin.Env(TWIN, project=project) as env:
        steps = 0
        delivered_kwh = 0.0
        start = time.perf_counter()
        for seed in range(EPISODES):
            env.reset(seed=seed)
            for _ in range(env.layout.steps):
                *_, info = env.step(random.random(len(env.layout.actions)))
                steps += 1
            delivered_kwh += info["summary"]["realised"]["ev_delivered_kwh"]
        seconds = time.perf_counter() - start

    print(json.dumps({"steps_per_second": steps / seconds, "delivered_kwh": delivered_kwh}))


if __name__ == "__main__":
    main(project="--project" in sys.argv)
