"""Turns keyword arguments into the words of a command line."""
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from typing import Any

FilePath = str | os.PathLike[str]


def words_for(options: Mapping[str, Any]) -> list[str]:
    """`time_limit="10s"` is `--time-limit 10s`. True gives a flag, None and False nothing, and a list repeats."""
    words = []
    for name, value in options.items():
        option = "--" + name.replace("_", "-")
        if value is True:
            words.append(option)
        elif value is not None and value is not False:
            for text in texts_of(value):
                words += [option, text]
    return words


def texts_of(value: Any) -> Iterator[str]:
    if isinstance(value, Mapping):
        yield from (f"{path}={as_yaml(setting)}" for path, setting in value.items())
    elif isinstance(value, Iterable) and not isinstance(value, str):
        yield from (text for item in value for text in texts_of(item))
    elif isinstance(value, (os.PathLike, timedelta)):
        yield as_plain(value)
    else:
        yield str(value)


def as_yaml(value: Any) -> str:
    """A string is YAML as it stands, and JSON is YAML too."""
    return value if isinstance(value, str) else json.dumps(value, default=as_plain, ensure_ascii=False)


def as_plain(value: Any) -> Any:
    """For JSON: a path, a time, a duration, or one of numpy's numbers or arrays."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}".rstrip("0").rstrip(".") + "s"
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"GridTwin cannot use {value!r}. Give numbers, strings, lists and dictionaries.")
