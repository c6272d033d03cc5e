"""Finds the gridtwin program, and makes sure that it fits this package."""
import functools
import os
import shutil
import subprocess

from .errors import ProgramError
from .version import VERSION

VARIABLE = "GRIDTWIN_PROGRAM"
VERSION_TIMEOUT_S = 60
HOW_TO_INSTALL = f"""Install GridTwin {VERSION} from its source folder, with the .NET 10 SDK:
    dotnet pack -o artifacts/packages -p:ThisPlatformOnly=true
    dotnet tool install gridtwin --source artifacts/packages --global
Then put gridtwin on the PATH, or set {VARIABLE} to its path."""


def find_program() -> tuple[str, ...]:
    """The words that start the program."""
    named = os.environ.get(VARIABLE)
    is_assembly = named is not None and named.endswith(".dll") and os.path.isfile(named)
    path = named if is_assembly else shutil.which(named or "gridtwin")
    if not path:
        cause = f"{VARIABLE} is '{named}', which is not a program." if named else "There is no gridtwin on the PATH."
        raise ProgramError(f"{cause} {HOW_TO_INSTALL}")

    path = os.path.abspath(path)
    command = (os.environ.get("DOTNET_HOST_PATH", "dotnet"), path) if is_assembly else (path,)
    require_version(command)
    return command


@functools.cache
def require_version(command: tuple[str, ...]) -> None:
    """Only a success is cached, so a program that has been put right is asked again."""
    try:
        finished = subprocess.run(
            [*command, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=VERSION_TIMEOUT_S,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ProgramError(f"{command[-1]} could not be started: {error}\n{HOW_TO_INSTALL}") from None

    if finished.returncode != 0:
        raise ProgramError(f"{command[-1]} could not be started: {finished.stderr.strip()}\n{HOW_TO_INSTALL}")

    version = finished.stdout.strip().partition("\n")[0]
    if version != VERSION:
        raise ProgramError(f"{command[-1]} is version '{version}', but this package is {VERSION}. {HOW_TO_INSTALL}")
