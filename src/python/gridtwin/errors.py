"""What can go wrong, with GridTwin's own cause and fix."""
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Problem:
    """Something wrong with the input. `file` may also be an option, and `line` is None where there is none."""

    severity: str
    file: str
    line: int | None
    cause: str
    fix: str

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.severity}: {self.cause} {self.fix}"


class GridTwinError(Exception):
    """The base of this package's errors."""


class InputError(GridTwinError):
    """The twin, its data or an option is wrong. It holds every problem that was found."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def about(cls, subject: str, cause: str, fix: str) -> "InputError":
        return cls([Problem("error", subject, None, cause, fix)])


class RunError(GridTwinError):
    """The solver, the disk, a plant model or a controller's answer has failed, or the program has ended."""

    # It is there if only some of a campaign's runs failed, or only the database.
    summary: dict[str, Any] | None = None


class ProgramError(GridTwinError):
    """The gridtwin program is missing, cannot be started, or is of another version."""


class GridTwinWarning(UserWarning):
    """Something in the input that GridTwin accepts, but that may not be what was meant."""
