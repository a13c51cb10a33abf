"""Finds which of a table's columns hold the channels, the cue, the trial and the time."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from myosphere_core.errors import UserError
from recognizer.recording import CHANNELS
from recognizer.recordings.cells import number, time_of_day
from recognizer.recordings.heading import counts_up
from recognizer.recordings.table import Table

_NUMBERED = re.compile(r"(\d{1,4})(\D*)$")
_CHANNEL = re.compile(r"(?:s?emg|raw|myo)*(?:channel|chan|ch|sensor|electrode|pod|c|e|s)?(?:raw|emg)?")
_CUE = ("gesture", "label", "cue", "class", "movement", "pose", "target")
_TRIAL = ("trial", "repetition", "rep", "take")
_TIME = re.compile(r"ts?|(?:date|elapsed|unix)?time(?:stamps?)?(?:s|sec|[mμun]s)?|seconds|millis|elapsed|zeit")
_HINTS_AT_TIME = re.compile(
    r"time|stamp|elapsed|epoch|milli|micro|zeit|temp[os]|tiempo|(?<![a-z/])[mµun]?s(?:ec(?:ond)?s?)?\b", re.IGNORECASE
)
_LARGEST_SAMPLE = 1e6  # A column whose values are all larger holds time stamps.


@dataclass(frozen=True)
class Columns:
    """The position of each kind of column, and whether the header named it."""

    channels: list[int]
    cue: int | None = None
    trial: int | None = None
    time: int | None = None
    channels_are_named: bool = False
    cue_is_named: bool = False


def find_columns(table: Table, taken: Collection[int] = ()) -> Columns:
    """Find the columns by the header's names, or else by their content. Those in `taken` hold something else."""
    names = plain_names(table)
    cue, trial = _first_named(names, _CUE), _first_named(names, _TRIAL)
    free = [i for i in range(len(table.preview[0])) if i not in (cue, trial, *taken) and _is_filled(table, i)]
    named = _named_channels(table, names)
    timed = [i for i in free if names and i not in named and _is_named_as_time(table, i, names[i])]
    # Beside named channels, a named column that happens to rise may be anything: an angle, say.
    guessed = [i for i in free if i not in named and _is_time(table, i, may_count=not (named and names[i]))]
    time = min(timed + guessed, key=lambda i: _may_hide_the_rate(table, i), default=None)
    channels, unnamed_cue = named, None
    if not named:
        others = [i for i in free if i not in timed + guessed]
        channels = [i for i in others if _is_numeric(table, i)]
        texts = [i for i in others if i not in channels]
        # Text before the samples is more often the person's name than the cue.
        unnamed_cue = min(texts, key=lambda i: i < max(channels, default=0), default=None)
        if cue is None and len(channels) == CHANNELS + 1 and _is_steady(table, channels[-1]):
            last = channels.pop()
            unnamed_cue = unnamed_cue if unnamed_cue is not None and unnamed_cue > last else last
    if len(channels) != CHANNELS:
        raise wrong_channel_count(table, len(channels))
    return Columns(channels, unnamed_cue if cue is None else cue, trial, time, bool(named), cue is not None)


def wrong_channel_count(table: Table, count: int) -> UserError:
    return UserError(
        f"{table.path} has {count} EMG channel{'s' * (count != 1)}, and a Myo has {CHANNELS}. "
        f"Use a Myo recording with a column for each channel, and name those emg1 to emg{CHANNELS}."
    )


def plain_names(table: Table) -> list[str]:
    """Return the header's names in lower case, without spaces, signs or units. An unnamed column's name is empty."""
    names = [re.sub(r"^unnamed: \d+|[(\[][^\d()\[\]]*[)\]]", "", name[:100].casefold()) for name in table.header or ()]
    return [re.sub(r"[\W_]", "", name) for name in names]


def is_index(table: Table, column: int) -> bool:
    """Return whether the column counts the rows."""
    steps = [after - before for before, after in pairwise(_values(table, column))]
    return steps.count(1) > 0.9 * len(steps)


def _first_named(names: list[str], words: tuple[str, ...]) -> int | None:
    spellings = (word + ending for word in words for ending in ("", "s", "name", "label", "id"))
    return next((names.index(spelling) for spelling in spellings if spelling in names), None)


def _named_channels(table: Table, names: list[str]) -> list[int]:
    """Return the channels' columns by number, or none if the names say nothing, like MATLAB's Var1 to Var9."""
    families: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
    for column, name in enumerate(names):
        if found := _NUMBERED.search(name):
            families[name[: found.start()] + found[2]].append((int(found[1]), column))
    usual = [stem for stem in families if stem and (_CHANNEL.fullmatch(stem) or "emg" in stem)]
    stems = [stem for stem in usual if "emg" in stem] or usual
    whole = [stem for stem in stems or families if len(families[stem]) == CHANNELS]
    if len(whole) > 1:
        first, second = ((table.header or [])[min(families[stem])[1]][:30] for stem in whole[:2])
        raise UserError(f"{table.path} has two sets of channels, from {first!r} and from {second!r}. Keep one of them.")
    numbered = sorted(entry for stem in whole or stems for entry in families[stem])
    if len({channel for channel, _ in numbered}) < len(numbered):
        raise UserError(f"{table.path} names a channel twice in its header. Keep one column for each channel.")
    return [column for _, column in numbered]


def _values(table: Table, column: int) -> list[float]:
    return [value for row in table.preview if (value := number(row[column])) is not None]


def _is_filled(table: Table, column: int) -> bool:
    return any(row[column].strip() for row in table.preview)


def _is_numeric(table: Table, column: int) -> bool:
    return len(_values(table, column)) > len(table.preview) / 2


def _is_named_as_time(table: Table, column: int, name: str) -> bool:
    """Return whether the name means time. A hint such as `t_ms` or `X [s]` counts only if the values fit."""
    hinted = _HINTS_AT_TIME.search((table.header or [])[column][:100])
    return bool(_TIME.fullmatch(name) or (hinted and _is_time(table, column, may_count=True)))


def _may_hide_the_rate(table: Table, column: int) -> bool:
    """Return whether a time column may not show the rate: an index, or stamps that Excel rounded to 1.71E+12."""
    return is_index(table, column) or len({row[column] for row in table.preview}) == 1


def _is_time(table: Table, column: int, may_count: bool) -> bool:
    if not _is_numeric(table, column):
        return sum(time_of_day(row[column]) is not None for row in table.preview) > len(table.preview) / 2
    values = _values(table, column)
    return may_count and (min(values) > _LARGEST_SAMPLE or (len(values) > CHANNELS and counts_up(values)))


def _is_steady(table: Table, column: int) -> bool:
    """Return whether the values stay the same for many rows, as cues do and a ninth channel does not."""
    values = _values(table, column)
    return sum(before != after for before, after in pairwise(values)) <= max(2, len(values) / 5)
