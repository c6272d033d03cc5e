"""One gridtwin process, and the messages that pass to and from it.

A message is one line of JSON, and then as many raw bytes as its key "bytes" says. A command's last word is the document
that `--json` prints, which spans many lines. The program ends when its input closes, which the operating system sees to
however Python ends.
"""
import io
import json
import os
import re
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Mapping, Sequence
from typing import IO, Any, cast

from .errors import GridTwinWarning, InputError, Problem, RunError
from .locate import find_program

Json = dict[str, Any]

EXIT_WAIT_S = 3
READ_BUFFER_BYTES = 1 << 16
ERROR_CHARACTERS_SHOWN = 1500
WARNING = re.compile(r"^(.*?): warning: (.*(?:\n .*)*)", re.MULTILINE)

# All other numbers are floats even where they are whole, or a vector environment would cut them to integers.
COUNTS = {"format", "seed", "worst_seed", "line", "steps", "runs", "count", "failed", "plans", "fallbacks"}
COUNTS |= {"ev_sessions", "ev_turned_away", "replays", "finished"}

RUNNING: "weakref.WeakSet[Process]" = weakref.WeakSet()


class Process:
    def __init__(self, arguments: Sequence[str], folder: str | None = None, tuning: Mapping[str, str] = {}) -> None:
        command = [*find_program(), *arguments, "--json"]
        self._errors = tempfile.TemporaryFile("a+b")

        # In a session of its own it does not get the terminal's Ctrl-C, which is Python's to handle.
        self._child = subprocess.Popen(
            command,
            bufsize=0,
            cwd=folder,
            env={**tuning, **os.environ},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,
        )
        self._input = cast(io.FileIO, self._child.stdin)
        self._output = io.BufferedReader(cast(io.FileIO, self._child.stdout), READ_BUFFER_BYTES)
        self._end = weakref.finalize(self, end, self._child, self._errors)
        RUNNING.add(self)

    @property
    def is_open(self) -> bool:
        return not self._input.closed

    def send(self, head: Json, payload: bytes = b"") -> None:
        self.send_line(json.dumps({"bytes": len(payload), **head}), payload)

    def send_line(self, line: str, payload: bytes = b"") -> None:
        rest = memoryview(b"%s\n%s" % (line.encode(), payload))
        try:
            while rest:
                written = self._input.write(rest)
                rest = rest[written:]
        except BrokenPipeError:
            # The next receive says why it has ended.
            pass

    def receive(self) -> tuple[Json, bytearray]:
        """The next message. The last word comes under the key "document", unless it reports a failure."""
        line = self._output.readline()
        if line == b"{\n":
            return {"document": self._read_document(line)}, bytearray()
        if not line.endswith(b"\n"):
            raise self._failure()

        head: Json = json.loads(line.decode())
        payload = bytearray(head["bytes"])
        if self._output.readinto(payload) < len(payload):
            raise self._failure()
        return head, payload

    def pass_on_warnings(self, stacklevel: int) -> None:
        for place, text in WARNING.findall(self._error_output()):
            warnings.warn(f"{place}: {text}", GridTwinWarning, stacklevel=stacklevel + 1)

    def close(self) -> None:
        self._end()

    def disown(self) -> None:
        """For a forked child, whose copy of the pipe would keep the program alive."""
        self._end.detach()
        self._input.close()

    def _read_document(self, first_line: bytes) -> Json:
        document: Json = with_floats(json.loads(first_line + self._output.read()))
        if document.get("status") == "invalid":
            keys = ("severity", "file", "line", "cause", "mend")
            raise InputError([Problem(*(problem[key] for key in keys)) for problem in document["problems"]])
        if document.get("status") == "failed" and "error" in document:
            raise RunError(document["error"])

        # Exit code 1 is a verdict, which the summary holds.
        if self._child.wait() not in (0, 1):
            failure = self._failure()
            failure.summary = document
            raise failure
        return document

    def _failure(self) -> RunError:
        exit_code = self._child.wait()
        output = self._error_output().strip()
        _, _, stated = output.partition("gridtwin: error: ")
        last_words = output[-ERROR_CHARACTERS_SHOWN:]
        return RunError(stated or f"gridtwin ended with exit code {exit_code}.\n{last_words}".strip())

    def _error_output(self) -> str:
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace")


def with_floats(value: Any, key: str = "") -> Any:
    """A summary in which only counts are integers."""
    if isinstance(value, dict):
        return {name: with_floats(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [with_floats(item, key) for item in value]
    return float(value) if type(value) is int and key not in COUNTS else value


def end(child: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    """A program that ends by itself also ends the programs that it has started."""
    for stream in (child.stdin, child.stdout, errors):
        if stream is not None:
            stream.close()
    try:
        child.wait(EXIT_WAIT_S)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()


def disown_all() -> None:
    for process in RUNNING:
        process.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=disown_all)
