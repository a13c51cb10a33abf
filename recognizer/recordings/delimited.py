"""Reads one text file of samples, such as our own CSV or a headerless file of 8 or 9 columns."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Ints
from myosphere_core.errors import UserError
from myosphere_core.gestures import MAX_NAME_LENGTH, REST, gesture_name
from myosphere_core.spreadsheet import unguarded_text
from recognizer.recording import CHANNELS, RATE, Recording, Samples
from recognizer.recordings.cells import number
from recognizer.recordings.columns import Columns, find_columns, wrong_channel_count
from recognizer.recordings.signal import rate_of, raw_signal
from recognizer.recordings.table import Table

CUE_CODES = (REST, "flexion", "extension", "radial", "ulnar", "pronation", "supination", "fist")
"""What the numbers in an unnamed ninth column mean, as in myo-readings."""

MAX_CHANGES = 20_000
"""A file may change its cue or its trial at most this often."""

_CODE = re.compile(r"(?!00)\d{1,9}(?:[.,]0+(?:e\+0+)?)?")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class TableSamples:
    """A table's samples, with the cells of any further columns that were asked for and each row's line number."""

    samples: Samples
    rate: float
    joins: tuple[int, ...]
    texts: list[list[str]]
    lines: Ints


def read_delimited(path: Path, rate: float | None, gesture: str | None = None) -> Recording:
    """Read a text file as a recording. `gesture` is the one that the file's name stands for, if any."""
    table = Table(path)
    columns = find_columns(table)
    read = read_samples(table, columns, [] if columns.cue is None else [columns.cue])
    cues = _cues(path, read.texts[0], read.lines, not columns.cue_is_named, gesture) if read.texts else None
    return Recording(read.samples, rate or read.rate, cues, read.joins)


def read_samples(table: Table, columns: Columns, further: Sequence[int]) -> TableSamples:
    textual = [*further, *(column for column in (columns.trial, columns.time) if column is not None)]
    rows = table.rows(columns.channels, textual)
    texts = dict(zip(textual, rows.texts, strict=True))
    if not columns.channels_are_named and any(map(_holds_codes, rows.numbers.T)):
        raise wrong_channel_count(table, CHANNELS - sum(map(_holds_codes, rows.numbers.T)))
    joins = () if columns.trial is None else _changes(table.path, [cell.strip() for cell in texts[columns.trial]])
    rate = RATE
    if columns.time is not None:
        rate = rate_of(texts[columns.time], table.header[columns.time] if table.header else "")
    return TableSamples(
        raw_signal(table.path, rows.numbers, rows.lines), rate, joins, rows.texts[: len(further)], rows.lines
    )


def _holds_codes(values: NDArray[np.float64]) -> bool:
    """Return whether a supposed channel really holds cues: its values change, but each lasts for many rows."""
    changes = np.flatnonzero(np.diff(values))
    return bool(len(changes) and values.min() >= 0 and np.median(np.diff([-1, *changes, len(values) - 1])) >= 20)


def _changes(path: Path, cells: list[str]) -> tuple[int, ...]:
    """Return the rows at which a new cue or trial starts."""
    starts = [0]
    for _, run in groupby(cells):
        starts.append(starts[-1] + len(list(run)))
        if len(starts) > MAX_CHANGES + 2:
            raise UserError(
                f"{path} changes its gesture or trial more than the limit of {MAX_CHANGES:,} times. "
                "Check that those columns are the right ones."
            )
    return tuple(starts[1:-1])


def _cues(path: Path, cells: list[str], lines: Ints, coded: bool, gesture: str | None) -> NDArray[np.str_] | None:
    starts = (0, *_changes(path, cells))
    first_rows = {cells[row]: row for row in reversed(starts)}
    names = {cells[row]: _name(path, cells[row], lines[row]) for row in sorted(first_rows.values())}
    if not any(names.values()):
        return None
    if REST not in names.values():  # Beside 'rest', a number is a name like any other.
        numbered = all(map(_CODE.fullmatch, names.values()))
        names = {cell: _decoded(name, coded) for cell, name in names.items()}
        if numbered and gesture:
            names = _named_by_file(path, names, gesture)
    spellings: dict[str, str] = {}
    for cell, name in names.items():
        if not name:
            raise UserError(f"{path}, line {lines[first_rows[cell]]}: the gesture is empty. Write its name, or 'rest'.")
        names[cell] = spellings.setdefault(name.casefold(), name)
    return np.repeat([names[cells[row]] for row in starts], np.diff([*starts, len(cells)]))


def _named_by_file(path: Path, names: dict[str, str], gesture: str) -> dict[str, str]:
    """Name a myo-readings file's one gesture after the file, whose name is more reliable than its numbers."""
    found = set(names.values()) - {REST}
    if len(found) != 1 or found == {gesture}:
        return names
    _log.warning("%s is labelled %s, but its name says %s; going by its name.", path, *found, gesture)
    return {cell: REST if name == REST else gesture for cell, name in names.items()}


def _name(path: Path, cell: str, line: int) -> str:
    if (
        len(cell := cell.strip()) > 2 * MAX_NAME_LENGTH
        or len(name := gesture_name(unguarded_text(cell))) > MAX_NAME_LENGTH
    ):
        raise UserError(f"{path}, line {line}: a gesture's name has over {MAX_NAME_LENGTH} letters. Shorten it.")
    return name


def _decoded(name: str, coded: bool) -> str:
    """Turn a numbered cue into a name: 0 is rest, and 3.0 is 3. If `coded`, the numbers are those of myo-readings."""
    if not _CODE.fullmatch(name):
        return name
    code = int(number(name) or 0)
    return CUE_CODES[code] if code < (len(CUE_CODES) if coded else 1) else str(code)
