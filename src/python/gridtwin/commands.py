"""The commands as functions.

Each takes the command's options as keywords, such as `seed=7`, `ideal=True` or `time_limit="10s"`. It changes the twin
with `set={"assets.battery.capacity_kwh": 300}`, and keeps its files only if it is given a folder as `out`.
"""
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from .controllers import Controller, Functions
from .errors import InputError
from .options import FilePath, as_yaml, words_for
from .process import Json, Process
from .result import Result

# Warnings name the line that called the function, above the function itself and its two helpers.
CALLER_STACK_LEVEL = 4


def check(twin: FilePath, **options: Any) -> Result:
    """Summarises a valid twin, or raises InputError with every problem in it."""
    return call("check", twin, options, Functions(), writes_files=False)


def plan(twin: FilePath, **options: Any) -> Result:
    """Makes one schedule for the whole period."""
    return call("plan", twin, options, Functions())


def run(twin: FilePath, controller: Controller = "mpc", **options: Any) -> Result:
    """Simulates the site. A Python function is played only once, unless `single_play=False` or `explain=True`."""
    functions = Functions()
    options["controller"] = functions.name_of(controller)
    options.setdefault("single_play", bool(functions) and not options.get("explain"))
    return call("run", twin, options, functions)


def validate(twin: FilePath, schedule: Any, **options: Any) -> Result:
    """Plays a schedule: a CSV file, a pandas frame, or the result of `plan` or `run`. A failure is only a verdict."""
    if isinstance(schedule, (str, os.PathLike)):
        return call("validate", twin, {"schedule": schedule, **options}, Functions())

    with tempfile.TemporaryDirectory(prefix="gridtwin-") as folder:
        path = Path(folder, "schedule.csv")
        path.write_text(csv_of(schedule), encoding="utf-8")
        return call("validate", twin, {"schedule": path, **options}, Functions())


def stress(
    twin: FilePath, controllers: Controller | Iterable[Controller] | Mapping[str, Controller] = "mpc", **options: Any
) -> Result:
    """Compares controllers over the same Monte Carlo runs. A dictionary's keys name its Python functions."""
    functions = Functions()

    # The option's own name is taken too, as in the other functions.
    controllers = options.pop("controller", controllers)
    if isinstance(controllers, Mapping):
        options["controller"] = [functions.name_of(controller, label) for label, controller in controllers.items()]
    elif isinstance(controllers, Iterable) and not isinstance(controllers, str):
        options["controller"] = [functions.name_of(controller) for controller in controllers]
    else:
        options["controller"] = functions.name_of(controllers)

    if isinstance(sweep := options.get("sweep"), Mapping):
        options["sweep"] = [f"{path}={sweep_of(values)}" for path, values in sweep.items()]
    return call("stress", twin, options, functions)


def size(twin: FilePath, controller: Controller | None = None, **options: Any) -> Result:
    """Chooses what to buy by life-cycle cost, and tests that design under a controller."""
    functions = Functions()
    options["controller"] = None if controller is None else functions.name_of(controller)
    return call("size", twin, options, functions)


def call(command: str, twin: FilePath, options: Json, functions: Functions, writes_files: bool = True) -> Result:
    if not writes_files:
        return Result(converse(command, twin, options, functions))

    with tempfile.TemporaryDirectory(prefix="gridtwin-") as temporary:
        folder = Path(options.get("out") or temporary)
        if functions and (folder / "journal.jsonl").exists() and not options.get("force"):
            cause = f"{folder} holds earlier runs, and GridTwin cannot tell whether a Python function has changed."
            raise InputError.about("out", cause, "Choose another folder, or give force=True to start afresh.")
        return Result(converse(command, twin, {**options, "out": folder}, functions), folder)


def converse(command: str, twin: FilePath, options: Json, functions: Functions) -> Json:
    """Answers for the Python functions until the summary comes."""
    with closing(Process([command, os.fspath(twin), *words_for(options), "--from-python"])) as process:
        request, payload = process.receive()
        while "document" not in request:
            functions.answer(process, request, payload, has_fallback=bool(options.get("fallback")))
            request, payload = process.receive()

        process.pass_on_warnings(CALLER_STACK_LEVEL)
        summary: Json = request["document"]
        return summary


def sweep_of(values: str | Iterable[Any]) -> str:
    """A string is taken to be written as on the command line."""
    return values if isinstance(values, str) else ",".join(map(as_yaml, values))


def csv_of(schedule: Any) -> str:
    if isinstance(schedule, Result):
        return schedule.tables.text("schedule")
    if not hasattr(schedule, "to_csv"):
        raise TypeError("A schedule is the path of a CSV file, a pandas frame, or the result of plan or run.")

    # An index that is not a row number holds the times.
    holds_times = schedule.index.dtype.kind not in "iu"
    return str(schedule.to_csv(index=holds_times, index_label="time" if holds_times else None))
