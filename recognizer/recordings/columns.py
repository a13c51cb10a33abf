"""Which of a table's columns hold the channels, the cue, the trial and the time."""

import re
from dataclasses import dataclass
from itertools import pairwise

from recognizer.errors import UserError
from recognizer.recording import CHANNELS
from recognizer.recordings.table import Table, number

_CHANNEL = re.compile(r"(?:s?emg|raw|myo)*(?:channel|chan|ch|sensor|electrode|pod|c|e|s)?(\d+)(?:raw|emg)?")
_CUE = ("gesture", "label", "cue", "class", "movement", "pose", "gesturename", "classname", "target")
_TRIAL = ("trial", "repetition", "rep", "take")
_TIME = re.compile(r"t|time(?:stamp)?(?:s|sec|ms|us)?|seconds")


@dataclass(frozen=True)
class Columns:
    channels: list[int]
    cue: int | None = None
    trial: int | None = None
    time: int | None = None


def find_columns(table: Table) -> Columns:
    columns = _by_content(table) if table.header is None else _by_name(table, table.header)
    if len(columns.channels) != CHANNELS:
        count = len(columns.channels)
        raise UserError(
            f"{table.path} has {count} EMG channel{'s' * (count != 1)}, and a Myo has {CHANNELS}. "
            f"Use a Myo recording, with the columns emg1 to emg{CHANNELS}."
        )
    return columns


def _by_name(table: Table, header: list[str]) -> Columns:
    names = [re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold()) for name in header]
    numbered = sorted((int(found[1]), i) for i, name in enumerate(names) if (found := _CHANNEL.fullmatch(name)))
    if len({channel for channel, _ in numbered}) < len(numbered):
        raise UserError(f"{table.path} names a channel twice in its header. Keep one column for each channel.")
    cue = next((names.index(name) for name in _CUE if name in names), None)
    trial = next((names.index(name) for name in _TRIAL if name in names), None)
    time = next((i for i, name in enumerate(names) if _TIME.fullmatch(name) and _is_numeric(table, i)), None)
    if numbered:
        return Columns([i for _, i in numbered], cue, trial, time)
    guess = _by_content(table, taken={cue, trial, time})
    return Columns(guess.channels, guess.cue if cue is None else cue, trial, time)


def _by_content(table: Table, taken: set[int | None] | None = None) -> Columns:
    width = len(table.preview[0])
    free = [i for i in range(width) if i not in (taken or ()) and any(row[i].strip() for row in table.preview)]
    channels = [i for i in free if _is_numeric(table, i)]
    counters = [i for i in channels if _counts_up(table, i)] if len(channels) > CHANNELS else []
    channels = [i for i in channels if i not in counters]
    cue = next((i for i in free if channels and i > channels[-1] and i not in counters), None)
    if cue is None and len(channels) == CHANNELS + 1 and _is_steady(table, channels[-1]):
        cue = channels.pop()
    return Columns(channels, cue)


def _values(table: Table, column: int) -> list[float]:
    return [value for row in table.preview if (value := number(row[column])) is not None]


def _is_numeric(table: Table, column: int) -> bool:
    return len(_values(table, column)) > len(table.preview) / 2


def _counts_up(table: Table, column: int) -> bool:
    steps = [after - before for before, after in pairwise(_values(table, column))]
    return bool(steps) and min(steps) >= 0 and sum(step > 0 for step in steps) > len(steps) / 3


def _is_steady(table: Table, column: int) -> bool:
    """Cues stay the same for many rows, and a ninth channel does not."""
    values = _values(table, column)
    return sum(before != after for before, after in pairwise(values)) <= max(2, len(values) / 5)
