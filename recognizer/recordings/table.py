"""Delimited text as people and spreadsheets save it: finds the delimiter and the header, and parses the rows."""

import csv
import logging
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from recognizer.errors import UserError
from recognizer.recording import Floats, Ints
from recognizer.textfile import read_text

MAX_BYTES = 200 * 2**20
_MAX_LINE = 10_000
_MAX_TORN_SHARE = 0.1
_LINES_SNIFFED = 200
_DELIMITERS = ",;\t| "

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Rows:
    """The rows that could be read: the numeric columns asked for, the text columns, and each row's line."""

    numbers: Floats
    texts: list[list[str]]
    lines: Ints


def number(cell: str) -> float | None:
    """A cell's value, allowing a decimal comma, a typographic minus and a spreadsheet's text guard."""
    try:
        value = float(cell.replace(",", ".").replace("−", "-").strip().lstrip("'"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


class Table:
    """A text file of rows. `header` is None where there is none; `preview` holds the first data rows."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._text = read_text(path, MAX_BYTES)
        head = list(islice(self._lines(), _LINES_SNIFFED))
        self._delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(head, delimiter))
        rows = [(line, _split(text, self._delimiter)) for line, text in head]
        data = [(line, cells) for line, cells in rows if _is_data(cells)]
        if not data:
            raise UserError(f"{path} holds no rows of numbers. Choose a recording with one sample on each line.")
        self._width = Counter(len(cells) for _, cells in data).most_common(1)[0][0]
        if _numbers_its_columns(data[0][1]):
            data = data[1:] or data
        self._first_line = data[0][0]
        above = [cells for line, cells in rows if line < self._first_line and self._could_be_header(cells)]
        # Of several rows above the data (a title, names, units), the names differ most from each other.
        names = max(reversed(above), key=lambda cells: len(set(cells)), default=None)
        self.header = None if names is None or _numbers_its_columns(names) else [cell.strip() for cell in names]
        self.preview = [cells for _, cells in data if len(cells) == self._width]

    def rows(self, numeric: Sequence[int], textual: Sequence[int] = ()) -> Rows:
        """Read the given columns. A few torn rows are skipped with a warning; many are refused."""
        blocks: list[Floats] = []
        block: list[list[float]] = []
        texts: list[list[str]] = [[] for _ in textual]
        known: dict[str, str] = {}  # One string for each distinct label keeps memory small.
        lines: list[int] = []
        torn: list[int] = []
        for line, text in self._lines():
            if line < self._first_line:
                continue
            cells = _split(text, self._delimiter)
            values = _values(cells, numeric) if len(cells) == self._width else None
            if values is None:
                if [cell.strip() for cell in cells] != self.header:
                    torn.append(line)
                continue
            block.append(values)
            lines.append(line)
            for column, found in zip(textual, texts, strict=True):
                found.append(known.setdefault(cells[column], cells[column]))
            if len(block) == 10_000:
                blocks.append(np.array(block))
                block = []
        self._report(torn, len(lines))
        return Rows(np.concatenate([*blocks, np.array(block).reshape(-1, len(numeric))]), texts, np.array(lines))

    def _lines(self) -> Iterator[tuple[int, str]]:
        start, line = 0, 0
        while start < len(self._text):
            stop = self._text.find("\n", start)
            stop = len(self._text) if stop < 0 else stop
            text, start, line = self._text[start:stop], stop + 1, line + 1
            if len(text) > _MAX_LINE:
                raise UserError(f"{self.path}, line {line}, is too long to be a sample. Put one sample on each line.")
            if text.strip(_DELIMITERS + '"\x1a\xa0') and not (text.startswith("#") and line > _LINES_SNIFFED):
                yield line, text

    def _could_be_header(self, cells: list[str]) -> bool:
        return len(cells) <= self._width and sum(bool(cell.strip()) for cell in cells) > self._width / 2

    def _report(self, torn: list[int], good: int) -> None:
        if not torn:
            return
        where = ", ".join(map(str, torn[:5])) + (" and more" if len(torn) > 5 else "")
        if not good or len(torn) > max(1, _MAX_TORN_SHARE * (good + len(torn))):
            raise UserError(
                f"{self.path}: {len(torn)} of {good + len(torn)} rows are torn or not numbers (line {where}). "
                "Mend them, or save the file again."
            )
        _log.warning("%s: skipped %d torn row%s at line %s.", self.path, len(torn), "s" * (len(torn) > 1), where)


def _split(text: str, delimiter: str) -> list[str]:
    if '"' in text:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    return text.split() if delimiter == " " else text.split(delimiter)


def _values(cells: list[str], columns: Sequence[int]) -> list[float] | None:
    try:
        values = [float(cells[column]) for column in columns]
    except ValueError:
        values = [math.nan if (value := number(cells[column])) is None else value for column in columns]
    return values if all(abs(value) < 1e30 for value in values) else None


def _is_data(cells: list[str]) -> bool:
    numeric = sum(number(cell) is not None for cell in cells)
    return numeric >= 4 or numeric > sum(bool(cell.strip()) for cell in cells) / 2


def _numbers_its_columns(cells: list[str]) -> bool:
    """Whether this is a header such as `0,1,2,...`, which data frames write for unnamed columns."""
    named = [cell.strip() for cell in cells if cell.strip()]
    return len(named) >= 8 and named in ([str(first + i) for i in range(len(named))] for first in (0, 1))


def _fit(head: list[tuple[int, str]], delimiter: str) -> tuple[int, int]:
    """Right delimiters give rows that are mostly numbers, and few cells with another delimiter left inside."""
    rows = [cells for _, text in head if _is_data(cells := _split(text, delimiter))]
    numbers = sum(number(cell) is not None for cells in rows for cell in cells)
    return numbers, -_DELIMITERS.index(delimiter)
