"""The Gymnasium environment."""
import copy
import importlib.util
import operator
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Observation, Policy, Settings
from .options import FilePath, words_for
from .process import Json, with_floats
from .server import Run, Server

if TYPE_CHECKING or importlib.util.find_spec("gymnasium") is None:
    from .spaces import BaseEnv, Box, Dict
else:
    from gymnasium import Env as BaseEnv
    from gymnasium.spaces import Box, Dict

# The seeds that `gridtwin run` takes are those below this. A larger one is taken modulo this.
SEED_COUNT = 1_000_000_001
MAX_MAGNITUDE = 1e9


@dataclass(frozen=True)
class SavedRun:
    """An episode up to some step. It can be pickled, and restored in any environment of the same twin and options."""

    seed: int
    futures: tuple[tuple[int, int], ...]
    actions: tuple[bytes, ...] = field(repr=False)
    twin_hash: str
    settings: Settings

    @property
    def steps(self) -> int:
        return len(self.actions)


class Env(BaseEnv):
    """A twin's site, one step at a time.

    An action has one number from -1 to 1 for each of `layout.actions`: its share of the rating. The reward is the
    negative of what the step adds to the objective, and the last step's info["summary"] is the run's summary.

    Args:
        twin: The twin file.
        project: Corrects actions, also within a step, so that the site keeps to its limits.
        until_target: Lets cars and vehicles stop by themselves at their targets.
        forecast_steps: The length of each forecast. By default it covers a day, or a shorter run.
        set, case, overlay, ideal, allow_programs: As on the command line. `set` maps paths to values.
    """

    metadata: Json = {"render_modes": []}

    def __init__(
        self,
        twin: FilePath,
        *,
        project: bool = False,
        until_target: bool = False,
        forecast_steps: int | None = None,
        set: Mapping[str, Any] | Sequence[str] | None = None,
        case: str | None = None,
        overlay: FilePath | Sequence[FilePath] | None = None,
        ideal: bool = False,
        allow_programs: bool = False,
        render_mode: None = None,
    ) -> None:
        options = {"set": set, "case": case, "overlay": overlay, "ideal": ideal, "allow_programs": allow_programs}
        self._server = Server([os.fspath(twin), *words_for(options)], Settings(project, until_target, forecast_steps))
        self._server.users.add(self)
        self.render_mode = render_mode
        self.layout = self._server.layout
        self.action_space = Box(-1.0, 1.0, (len(self.layout.actions),), np.float32)
        self.observation_space = Dict(
            {name: Box(-MAX_MAGNITUDE, MAX_MAGNITUDE, shape, np.float32) for name, shape in self.layout.fields.items()}
        )

        # The episode is its seed, its futures and its actions. The run in the process can always be made from them.
        self._seed: int | None = None
        self._futures: tuple[tuple[int, int], ...] = ()
        self._actions: list[bytes] = []
        self._run: Run | None = None

    def reset(self, *, seed: int | None = None, options: Json | None = None) -> tuple[Observation, Json]:
        """Starts the episode that `gridtwin run --seed` would play. Without a seed it draws the next one."""
        if options:
            raise ValueError(f"reset takes no options, but got {options}. To change the twin, give Env `set`.")

        super().reset(seed=None if seed is None else operator.index(seed))
        seed = int(self.np_random.integers(SEED_COUNT) if seed is None else seed) % SEED_COUNT
        return self.restore(SavedRun(seed, (), (), self._server.twin_hash, self._server.settings))

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, Json]:
        """Plays one step. The end of the period truncates the episode, and nothing terminates it."""
        seed = self._require_episode()
        shares = self.layout.bytes_of(action)

        # It is put back only after a success, so that a step that fails or is interrupted has not been taken.
        run, self._run = self._run, None
        if run is None or not run.process.is_open:
            run, _ = self._start(seed)
        info, observation = self._server.step(run, shares)
        self._actions.append(shares)
        self._run = run

        del info["bytes"]
        reward = float(info.pop("reward"))
        for lines in (info["costs"], info["penalties"]):
            for line, amount in lines.items():
                lines[line] = float(amount)
        is_over = "summary" in info
        if is_over:
            info["summary"] = with_floats(info["summary"])
        return self.layout.observation_from(observation), reward, False, is_over, info

    def save(self) -> SavedRun:
        """The episode so far, which can go on."""
        seed = self._require_episode()
        return SavedRun(seed, self._futures, tuple(self._actions), self._server.twin_hash, self._server.settings)

    def restore(self, saved: SavedRun, future_seed: int | None = None) -> tuple[Observation, Json]:
        """Plays a saved episode again up to where it was saved, and returns what `reset` does.

        With `future_seed`, all that is random and has not yet been seen is drawn again.
        """
        if (saved.twin_hash, saved.settings) != (self._server.twin_hash, self._server.settings):
            raise ValueError(
                "The run was saved with another twin, other data or other options than this environment's."
            )

        self._adopt(saved, future_seed)
        self._run, observation = self._start(saved.seed)
        return self.layout.observation_from(observation), {"seed": saved.seed}

    def copy(self, future_seed: int | None = None) -> "Env":
        """Another environment at the same step, in the same process. `future_seed` is as for `restore`."""
        other = copy.deepcopy(self)
        if future_seed is not None:
            other._adopt(self.save(), future_seed)
        return other

    def policy(self, function: Callable[[Observation], ArrayLike]) -> Policy:
        """A controller for `run`, `stress` or `size`, which gives the function this environment's observations."""
        settings = self._server.settings
        return Policy(function, settings.project, settings.until_target, settings.forecast_steps)

    def close(self) -> None:
        """Ends the process, unless a copy still uses it."""
        self._run = None
        self._server.release(self)

    def __enter__(self) -> "Env":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> Json:
        return {**vars(self), "_run": None}

    def __deepcopy__(self, memo: dict[int, Any]) -> "Env":
        other = memo[id(self)] = object.__new__(type(self))
        memo.update({id(shared): shared for shared in (self._server, self.layout, self.observation_space)})
        vars(other).update(copy.deepcopy(self.__getstate__(), memo))
        self._server.users.add(other)
        return other

    def __copy__(self) -> "Env":
        return self.copy()

    def _require_episode(self) -> int:
        if self._seed is None or len(self._actions) == self.layout.steps:
            raise RuntimeError("No episode is under way: call reset.")
        return self._seed

    def _adopt(self, saved: SavedRun, future_seed: int | None) -> None:
        new_futures = () if future_seed is None else ((saved.steps, operator.index(future_seed) % SEED_COUNT),)
        self._run = None
        self._seed = saved.seed
        self._futures = saved.futures + new_futures
        self._actions = list(saved.actions)

    def _start(self, seed: int) -> tuple[Run, bytearray]:
        self._server.users.add(self)
        return self._server.start(seed, self._futures, self._actions)
