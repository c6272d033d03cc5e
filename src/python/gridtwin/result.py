"""What a command returns."""
import csv
import importlib
import importlib.util
import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

TIME_COLUMNS = {"time", "arrival", "departure", "stated_departure"}
NAME_COLUMNS = {"asset", "id", "session", "car", "station", "controller"}


class Tables(Mapping[str, Any]):
    """A command's CSV files by name: pandas frames, or without pandas lists with a dictionary for each row."""

    def __init__(self, folder: Path | None) -> None:
        paths = sorted(folder.glob("*.csv")) if folder else []
        self._texts = {path.stem: path.read_text(encoding="utf-8") for path in paths}
        self._parsed: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._parsed:
            parse = as_frame if importlib.util.find_spec("pandas") else as_rows
            self._parsed[name] = parse(self.text(name))
        return self._parsed[name]

    def __contains__(self, name: object) -> bool:
        return name in self._texts

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)

    def __repr__(self) -> str:
        return f"Tables({', '.join(self)})"

    def text(self, name: str) -> str:
        """The file as it was written."""
        if name not in self:
            raise KeyError(f"There is no table '{name}'. There are: {', '.join(self) or 'none'}.")
        return self._texts[name]


class Result(dict[str, Any]):
    """A command's summary, as `--json` prints it. Its `tables` hold the CSV files."""

    def __init__(self, summary: Mapping[str, Any], folder: Path | None = None) -> None:
        super().__init__(summary)
        self.tables = Tables(folder)


def as_frame(text: str) -> Any:
    """Only an empty cell is missing, and a name stays text, so that an asset may be called NA or 007."""
    pandas = importlib.import_module("pandas")
    types = dict.fromkeys(NAME_COLUMNS, str)
    frame = pandas.read_csv(io.StringIO(text), dtype=types, keep_default_na=False, na_values=[""])
    for column in TIME_COLUMNS.intersection(frame.columns):
        frame[column] = pandas.to_datetime(frame[column].map(pandas.Timestamp), utc=True)
    return frame


def as_rows(text: str) -> list[dict[str, Any]]:
    rows = csv.DictReader(io.StringIO(text))
    return [{column: value_of(cell, column) for column, cell in row.items()} for row in rows]


def value_of(cell: str, column: str) -> float | str | None:
    if not cell:
        return None
    try:
        return cell if column in NAME_COLUMNS else float(cell)
    except ValueError:
        return cell
