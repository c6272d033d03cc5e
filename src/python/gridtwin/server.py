"""The long-lived process behind an environment and its copies."""
import itertools
import os
import threading
import weakref
from collections.abc import Sequence
from typing import Any

from .arrays import Layout, Settings
from .errors import RunError
from .process import Json, Process

# Warnings name the line that made the environment, above its constructor and the server's.
CALLER_STACK_LEVEL = 3

# For a process that answers thousands of small requests: a nursery of 16 MB, which stays in the processor's cache, no
# idle threads that spin while Python works, and optimised code without delay.
RUNTIME_TUNING = {
    "DOTNET_GCgen0size": "0x1000000",
    "DOTNET_ThreadPool_UnfairSemaphoreSpinLimit": "0",
    "DOTNET_TC_CallCountingDelayMs": "0",
}


class Run:
    """A paused run in a process. Once nothing refers to it, the next start of a run abandons it."""

    def __init__(self, process: Process, number: int, abandoned: list[int]) -> None:
        self.process = process
        self.number = number
        self._abandoned = abandoned

    def __del__(self) -> None:
        self._abandoned.append(self.number)


class Server:
    """It starts its process again when that has gone, as after an interrupt, a fork or unpickling."""

    def __init__(self, arguments: Sequence[str], settings: Settings) -> None:
        self._arguments = ["env", *arguments]
        self._folder = os.getcwd()
        self.settings = settings
        self._start_afresh()
        process, greeting = self._launch()
        process.pass_on_warnings(CALLER_STACK_LEVEL)
        self.twin_hash: str = greeting["twin_hash"]
        self.layout = Layout(greeting["layout"])

    def __getstate__(self) -> Json:
        kept = ("_arguments", "_folder", "settings", "twin_hash", "layout")
        return {name: getattr(self, name) for name in kept}

    def __setstate__(self, state: Json) -> None:
        vars(self).update(state)
        self._start_afresh()

    def start(self, seed: int, futures: Sequence[tuple[int, int]], actions: Sequence[bytes]) -> tuple[Run, bytearray]:
        """Starts a run and plays some actions. Returns it with the observation after them."""
        with self._lock:
            process = self._process if self._process and self._process.is_open else self._relaunch()
            abandoned = [self._abandoned.pop() for _ in range(len(self._abandoned))]
            run = Run(process, next(self._numbers), self._abandoned)
            head = {"start": run.number, "abandon": abandoned, "seed": seed, "futures": futures, "steps": len(actions)}
            _, observation = exchange(process, head, b"".join(actions))
            return run, observation

    def step(self, run: Run, action: bytes) -> tuple[Json, bytearray]:
        with self._lock:
            return exchange(run.process, {"step": run.number}, action)

    def release(self, user: object) -> None:
        """The process ends when its last user has released it, or is gone."""
        self.users.discard(user)
        if self._process and not self.users:
            self._process.close()

    def _start_afresh(self) -> None:
        self.users: "weakref.WeakSet[Any]" = weakref.WeakSet()
        self._process: Process | None = None
        self._lock = threading.Lock()
        self._numbers = itertools.count()
        self._abandoned: list[int] = []

    def _launch(self) -> tuple[Process, Json]:
        self._process = Process(self._arguments, self._folder, RUNTIME_TUNING)
        greeting, _ = exchange(self._process, {"arrays": self.settings.to_json()})
        return self._process, greeting

    def _relaunch(self) -> Process:
        process, greeting = self._launch()
        if greeting["twin_hash"] != self.twin_hash:
            process.close()
            raise RunError("The twin or its data has changed since this environment was made. Make a new one.")
        return process


def exchange(process: Process, head: Json, payload: bytes = b"") -> tuple[Json, bytearray]:
    try:
        process.send(head, payload)
        answer, observation = process.receive()
    except BaseException:
        # An answer that is still on its way would be taken for that of the next request.
        process.close()
        raise

    if "error" in answer:
        raise RunError(answer["error"])
    return answer, observation
