"""Stand-ins for the parts of Gymnasium that the environment needs, for use where it is not installed."""
from collections.abc import ItemsView, KeysView, Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


class Box:
    """Arrays of one shape, between two bounds."""

    def __init__(self, low: float, high: float, shape: tuple[int, ...], dtype: DTypeLike) -> None:
        self.shape = shape
        self.dtype = np.dtype(dtype)
        self.low = np.full(shape, low, dtype)
        self.high = np.full(shape, high, dtype)
        self._random = np.random.default_rng()

    def __contains__(self, value: Any) -> bool:
        return self.contains(value)

    def __repr__(self) -> str:
        return f"Box({self.shape}, {self.dtype})"

    def contains(self, value: Any) -> bool:
        array = np.asarray(value)
        return array.shape == self.shape and bool(np.all((array >= self.low) & (array <= self.high)))

    def sample(self) -> NDArray[Any]:
        return self._random.uniform(self.low, self.high, self.shape).astype(self.dtype)

    def seed(self, seed: int | None = None) -> None:
        self._random = np.random.default_rng(seed)


class Dict:
    """Dictionaries with a space for each key."""

    def __init__(self, spaces: Mapping[str, Box]) -> None:
        self.spaces = dict(spaces)

    def __getitem__(self, name: str) -> Box:
        return self.spaces[name]

    def __contains__(self, value: Any) -> bool:
        return self.contains(value)

    def __repr__(self) -> str:
        return f"Dict({self.spaces})"

    def keys(self) -> KeysView[str]:
        return self.spaces.keys()

    def items(self) -> ItemsView[str, Box]:
        return self.spaces.items()

    def contains(self, value: Any) -> bool:
        has_same_keys = isinstance(value, dict) and value.keys() == self.spaces.keys()
        return has_same_keys and all(value[name] in space for name, space in self.spaces.items())


class BaseEnv:
    """It keeps the random generator as Gymnasium does, so that a seed gives the same episodes with and without it."""

    _np_random: np.random.Generator | None = None

    @property
    def np_random(self) -> np.random.Generator:
        self._np_random = self._np_random or np.random.default_rng()
        return self._np_random

    @property
    def unwrapped(self) -> "BaseEnv":
        return self

    def reset(self, *, seed: int | None = None) -> Any:
        if seed is not None:
            self._np_random = np.random.default_rng(seed)
