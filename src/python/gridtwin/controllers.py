"""Python functions as the controllers of a command."""
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any

from .errors import InputError
from .options import as_plain
from .process import Json, Process

SiteFunction = Callable[[Json], Mapping[str, Any]]


class ArrayController(ABC):
    """The side of a `Policy` that a command needs, which needs no numpy."""

    function: Any

    @abstractmethod
    def settings(self) -> Json:
        """What its observations hold, and what its actions do."""

    @abstractmethod
    def act(self, request: Json, payload: bytearray) -> bytes:
        """The action for an observation."""


Controller = str | SiteFunction | ArrayController


class Functions:
    """The Python functions among one command's controllers. GridTwin plays them one run at a time."""

    def __init__(self) -> None:
        self._by_name: dict[str, SiteFunction | ArrayController] = {}
        self._playing = ""

    def __bool__(self) -> bool:
        return bool(self._by_name)

    def name_of(self, controller: Controller, label: str | None = None) -> str:
        """The name on the command line, and in the results."""
        if isinstance(controller, str):
            return controller

        function = function_of(controller)
        if not callable(function):
            raise TypeError(f"A controller is a name such as 'mpc', a function or a Policy, but not {controller!r}.")

        label = label or getattr(function, "__name__", type(function).__name__).strip("<>")
        name = f"python:{label}"
        number = 1
        while name in self._by_name:
            number += 1
            name = f"python:{label}-{number}"
        self._by_name[name] = controller
        return name

    def answer(self, process: Process, request: Json, payload: bytearray, has_fallback: bool) -> None:
        """A function's exception goes on to the caller, unless a fallback is there to decide in its place."""
        if "begin" in request:
            process.send(self._begin(request["begin"]))
            return

        controller = self._by_name[self._playing]
        try:
            if isinstance(controller, ArrayController):
                process.send({}, controller.act(request, payload))
            else:
                process.send_line(reply_for(controller(request["site"])))
        except Exception as error:
            if not has_fallback:
                raise
            process.send({"error": f"{type(error).__name__}: {error}"})

    def _begin(self, name: str) -> Json:
        if name not in self._by_name:
            raise InputError.about("controller", f"'{name}' is only a function's name.", "Give the function itself.")

        self._playing = name
        controller = self._by_name[name]
        if reset := getattr(function_of(controller), "reset", None):
            reset()
        return {"arrays": controller.settings()} if isinstance(controller, ArrayController) else {}


def function_of(controller: SiteFunction | ArrayController) -> Any:
    return controller.function if isinstance(controller, ArrayController) else controller


def reply_for(answer: object) -> str:
    """A function may return the protocol's whole reply, or only its set-points."""
    if not isinstance(answer, Mapping):
        raise TypeError(
            f"The controller returned {type(answer).__name__}, but should return a dictionary of set-points by id. "
            "For a function of the environment's arrays, give gridtwin.Policy(function)."
        )

    reply = dict(answer) if "set_points" in answer else {"set_points": dict(answer)}
    try:
        return json.dumps(reply, default=as_plain, allow_nan=False)
    except ValueError:
        raise ValueError(f"The controller returned a set-point that is not a number: {answer}") from None
