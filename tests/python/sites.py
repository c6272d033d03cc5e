"""The twins that the tests share, and ways to play them."""
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

import gridtwin

ROOT = Path(__file__).parents[2]
WORKPLACE = ROOT / "twins/workplace.yaml"
HAND = ROOT / "tests/python/twins/hand.yaml"
WIRED = ROOT / "tests/python/twins/wired.yaml"
CARLESS = ROOT / "tests/python/twins/carless.yaml"


def play(env: gridtwin.Env, actions: Iterable[ArrayLike]) -> list[tuple[dict[str, bytes], float, Any]]:
    """Each step's observation, reward and info, in a form that compares exactly."""
    steps = []
    for action in actions:
        observation, reward, _, _, info = env.step(action)
        steps.append((as_bytes(observation), reward, info))
    return steps


def as_bytes(observation: gridtwin.Observation) -> dict[str, bytes]:
    return {name: values.tobytes() for name, values in observation.items()}
