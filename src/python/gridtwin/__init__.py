"""GridTwin from Python: a Gymnasium environment, and its commands as functions.

Both start the gridtwin program that GRIDTWIN_PROGRAM names, or else the one on the PATH.
"""
import importlib
import importlib.util
from typing import TYPE_CHECKING, Any

from .commands import check, plan, run, size, stress, validate
from .controllers import Controller
from .errors import GridTwinError, GridTwinWarning, InputError, Problem, ProgramError, RunError
from .result import Result
from .version import VERSION

if TYPE_CHECKING:
    from .arrays import Layout, Observation, Policy
    from .env import Env, SavedRun

__version__ = VERSION
__all__ = [
    "Controller",
    "Env",
    "GridTwinError",
    "GridTwinWarning",
    "InputError",
    "Layout",
    "Observation",
    "Policy",
    "Problem",
    "ProgramError",
    "Result",
    "RunError",
    "SavedRun",
    "check",
    "plan",
    "run",
    "size",
    "stress",
    "validate",
]

# These are imported on first use, so that the functions work without numpy.
_NEED_NUMPY = {"Env": "env", "SavedRun": "env", "Layout": "arrays", "Observation": "arrays", "Policy": "arrays"}


def __getattr__(name: str) -> Any:
    if name not in _NEED_NUMPY:
        raise AttributeError(f"module 'gridtwin' has no attribute '{name}'")
    return getattr(importlib.import_module(f"gridtwin.{_NEED_NUMPY[name]}"), name)


if importlib.util.find_spec("gymnasium") is not None:
    importlib.import_module("gymnasium").register(id="GridTwin-v0", entry_point="gridtwin.env:Env")
