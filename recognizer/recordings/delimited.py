"""One text file of samples: our own CSV, or a headerless file of 8 or 9 columns."""

import logging
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from recognizer.errors import UserError
from recognizer.gestures import REST, gesture_name
from recognizer.recording import RATE, Floats, Ints, Recording
from recognizer.recordings.columns import find_columns
from recognizer.recordings.table import Table, number
from recognizer.textfile import unguarded_text

CUE_CODES = (REST, "flexion", "extension", "radial", "ulnar", "pronation", "supination", "fist")
"""What the numbers in a headerless file's ninth column mean, as in myo-readings."""

_MAX_NAME = 60
_FEWEST_TO_JUDGE = 20

_log = logging.getLogger(__name__)


def read_delimited(path: Path, rate: float | None) -> Recording:
    table = Table(path)
    columns = find_columns(table)
    timed = [] if columns.time is None else [columns.time]
    textual = [column for column in (columns.cue, columns.trial) if column is not None]
    rows = table.rows(columns.channels + timed, textual)
    texts = dict(zip(textual, rows.texts, strict=True))
    cues = None if columns.cue is None else _cues(path, texts[columns.cue], rows.lines, coded=table.header is None)
    trials = np.array([] if columns.trial is None else texts[columns.trial])
    joins = tuple((np.flatnonzero(trials[1:] != trials[:-1]) + 1).tolist())
    if rate is None:
        rate = _rate_of(rows.numbers[:, -1]) if timed else RATE
    return Recording(raw_signal(path, rows.numbers[:, : len(columns.channels)]).astype(np.float32), rate, cues, joins)


def raw_signal(path: Path, values: Floats) -> Floats:
    """The values in the armband's own units; refuses what is not raw EMG, and warns of what is suspect."""
    peak = np.abs(values).max()
    if len(values) >= _FEWEST_TO_JUDGE and values.min() >= 0 and peak > 0:
        raise UserError(
            f"{path} has no negative values, so it looks like the Myo's 50 Hz envelope mode. "
            "Record the raw 200 Hz signal."
        )
    if peak <= 128 / 127 + 1e-3 and np.any(values != np.round(values)):
        scale = min((128, 127), key=lambda scale: np.abs(values * scale - np.round(values * scale)).mean())
        values = np.round(values * scale)
    elif peak > 128:
        _log.warning("%s has values up to %g, and a Myo's lie within -128 to 127.", path, peak)
    same = (values[1:] == values[:-1]).all(axis=1) & (np.ptp(values[1:], axis=1) > 3)
    if len(values) >= _FEWEST_TO_JUDGE and np.mean(same[1:] & same[:-1]) > 0.05:
        _log.warning("%s has runs of identical rows: the program that recorded it probably lost samples.", path)
    return values


def _cues(path: Path, cells: list[str], lines: Ints, coded: bool) -> NDArray[np.str_] | None:
    names: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(cells):
        name = _cue_name(cell, coded)
        if len(name) > _MAX_NAME:
            line = lines[cells.index(cell)]
            raise UserError(f"{path}, line {line}: a gesture's name has over {_MAX_NAME} letters. Shorten it.")
        names[cell] = spellings.setdefault(name.casefold(), name)
    if not any(names.values()):
        return None
    if blank := [cells.index(cell) for cell, name in names.items() if not name]:
        raise UserError(f"{path}, line {lines[blank[0]]}: the gesture is empty. Write its name, or 'rest'.")
    return np.array([names[cell] for cell in cells])


def _cue_name(cell: str, coded: bool) -> str:
    code = number(cell)
    if code is not None and code in range(len(CUE_CODES) if coded else 1) and not cell.strip().startswith("00"):
        return CUE_CODES[int(code)]
    return gesture_name(unguarded_text(cell))


def _rate_of(times: Floats) -> float:
    """The rate shown by a time column in seconds, milliseconds or microseconds. Near 200 Hz counts as 200."""
    steps = np.diff(times)
    if len(times) < _FEWEST_TO_JUDGE or steps.min() < 0 or not steps.any() or np.all(steps == 1):
        return RATE
    # Pauses between takes would lower the mean, and paired time stamps make the median zero.
    rate = 1 / steps[steps <= 10 * np.median(steps[steps > 0])].mean()
    while rate < 10:
        rate *= 1000
    return RATE if abs(rate / RATE - 1) < 0.2 else float(round(rate))
