"""Observations and actions as numpy arrays, and the policies that map one to the other."""
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .controllers import ArrayController
from .errors import InputError
from .process import Json

Observation = dict[str, NDArray[np.float32]]

MAX_FORECAST_STEPS = 1_000_000


class Layout:
    """What the arrays' indices stand for. It is the same for every seed."""

    def __init__(self, described: Json) -> None:
        self.chargers: list[str] = described["chargers"]
        self.assets: list[str] = described["assets"]
        self.actions = self.chargers + self.assets
        self.panels: list[str] = described["panels"]
        self.steps: int = described["steps"]
        self.step_hours = float(described["step_hours"])
        self.fields: dict[str, tuple[int, ...]] = {name: tuple(shape) for name, shape in described["fields"].items()}

        self._places = {}
        start = 0
        for name, shape in self.fields.items():
            self._places[name] = slice(start, start + math.prod(shape))
            start += math.prod(shape)
        self._matrices = [name for name, shape in self.fields.items() if len(shape) > 1]

    def observation_from(self, payload: bytearray) -> Observation:
        values = np.frombuffer(payload, dtype=np.float32)
        observation = {name: values[place] for name, place in self._places.items()}
        for name in self._matrices:
            observation[name] = observation[name].reshape(self.fields[name])
        return observation

    def bytes_of(self, action: ArrayLike) -> bytes:
        shares = np.asarray(action, dtype=np.float64)
        if shares.size != len(self.actions):
            raise ValueError(
                f"The action has the shape {shares.shape}, but this site takes ({len(self.actions)},): "
                f"{len(self.chargers)} for its chargers, and then {len(self.assets)} for its other assets."
            )
        if not np.isfinite(shares).all():
            index = int(np.argmin(np.isfinite(shares)))
            raise ValueError(f"The action for {self.actions[index]} is {shares.flat[index]}. Give one from -1 to 1.")
        return shares.tobytes()


@dataclass(frozen=True)
class Settings:
    """The options that decide what an observation holds and what an action does."""

    project: bool
    until_target: bool
    forecast_steps: int | None

    def __post_init__(self) -> None:
        steps = self.forecast_steps
        if steps is not None and not (isinstance(steps, (int, np.integer)) and 0 <= steps <= MAX_FORECAST_STEPS):
            fix = f"Give a whole number from 0 to {MAX_FORECAST_STEPS}, or None for a day."
            raise InputError.about("forecast_steps", f"It cannot be {steps!r}.", fix)

    def to_json(self) -> Json:
        steps = None if self.forecast_steps is None else int(self.forecast_steps)
        return {"project": bool(self.project), "until_target": bool(self.until_target), "forecast_steps": steps}


@dataclass
class Policy(ArrayController):
    """Makes a controller of a function from the environment's observation to its action.

    Give it the options of the environment in which the function was trained, or get it from `Env.policy`.
    """

    function: Callable[[Observation], ArrayLike]
    project: bool = False
    until_target: bool = False
    forecast_steps: int | None = None
    layout: Layout = field(init=False, repr=False, compare=False)

    def settings(self) -> Json:
        return Settings(self.project, self.until_target, self.forecast_steps).to_json()

    def act(self, request: Json, payload: bytearray) -> bytes:
        if "layout" in request:
            self.layout = Layout(request["layout"])
        return self.layout.bytes_of(self.function(self.layout.observation_from(payload)))
