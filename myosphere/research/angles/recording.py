"""A recording of EMG with the five fingers' angles beside it, in memory and as a CSV file."""

from __future__ import annotations

import gzip
import math
import re
from dataclasses import dataclass
from itertools import pairwise
from os import PathLike
from pathlib import Path

import numpy as np

from myosphere_core.arrays import Floats, Ints
from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically
from myosphere_core.glove import FINGERS
from recognizer.recording import CHANNELS, RATE, Samples, joins_within, require_rate
from recognizer.recordings.cells import number
from recognizer.recordings.columns import find_columns, is_index, plain_names
from recognizer.recordings.delimited import read_samples
from recognizer.recordings.table import Table

_OTHER_NAMES = {"pinky": "little", "pinkie": "little", "small": "little"}
_GAP_CELLS = ("", "nan", "na", "n/a", "#n/a", "none", "null")
# A cell with a larger number than this is refused as no angle.
_LARGEST = 1e9


@dataclass(frozen=True, eq=False)
class AngleRecording:
    """EMG at 200 Hz with the finger angles at each sample.

    `samples` is (samples, 8). `angles` is (samples, 5), from thumb to little finger, in any unit, and NaN in a gap.
    `joins` are the positions at which a new trial starts.
    """

    samples: Samples
    angles: Floats
    joins: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "samples", np.asarray(self.samples, np.float32))
        object.__setattr__(self, "angles", np.asarray(self.angles, np.float64))
        object.__setattr__(self, "joins", tuple(sorted({int(join) for join in self.joins if 0 < join < len(self)})))
        if self.samples.shape != (len(self), CHANNELS) or self.angles.shape != (len(self), len(FINGERS)):
            raise ValueError(f"samples of shape {self.samples.shape} with angles of shape {self.angles.shape}")

    def __len__(self) -> int:
        return len(self.samples)

    def __getitem__(self, part: slice) -> AngleRecording:
        start, stop, _ = part.indices(len(self))
        joins = joins_within(self.joins, start, stop)
        return AngleRecording(self.samples[start:stop], self.angles[start:stop], joins)

    @property
    def seconds(self) -> float:
        return len(self) / RATE

    def stretches(self) -> list[tuple[int, int]]:
        """Return the start and stop of every run that holds neither a gap nor a trial's boundary."""
        seen = np.asarray(np.isfinite(self.angles).all(axis=1))
        changes = np.flatnonzero(seen[1:] != seen[:-1]) + 1
        edges = sorted({0, len(self), *self.joins, *changes.tolist()})
        return [(start, stop) for start, stop in pairwise(edges) if seen[start]]


def read_angles(path: str | PathLike[str]) -> AngleRecording:
    """Read a table with the columns emg1 to emg8, thumb to little, and perhaps trial."""
    path = Path(path)
    table = Table(path)
    fingers = _finger_columns(table)
    read = read_samples(table, find_columns(table, taken=fingers), fingers)
    require_rate(read.rate, path)
    angles = np.column_stack([_angles(path, cells, read.lines) for cells in read.texts])
    return AngleRecording(read.samples, angles, read.joins)


def write_angles(recording: AngleRecording, path: str | PathLike[str]) -> None:
    """Save as CSV, gzipped if the name ends in `.gz`. A gap is written as empty cells."""
    path = Path(path)
    trials = np.searchsorted(recording.joins, np.arange(len(recording)), side="right") + 1
    rows = np.column_stack([recording.samples, recording.angles, trials]).tolist()
    header = [*(f"emg{channel + 1}" for channel in range(CHANNELS)), *FINGERS, "trial"]
    lines = [header, *([f"{value:g}" if math.isfinite(value) else "" for value in row] for row in rows)]
    content = "".join(",".join(line) + "\n" for line in lines).encode()
    write_atomically(path, gzip.compress(content, 4, mtime=0) if path.suffix.lower() == ".gz" else content)


def _finger_columns(table: Table) -> list[int]:
    names = [re.sub(r"finger|angle|bend|flexion|deg(?:rees)?$", "", name) for name in plain_names(table)]
    names = [_OTHER_NAMES.get(name, name) for name in names]
    # The first of two columns called "index" may hold the rows' numbers, and not the finger.
    if names.count("index") == 2 and is_index(table, names.index("index")):
        names[names.index("index")] = ""
    if wrong := [finger for finger in FINGERS if names.count(finger) != 1]:
        raise UserError(
            f"{table.path} needs exactly one column for each finger, and has not for: {', '.join(wrong)}. "
            "Name them in the header, or make a recording with `angles record`."
        )
    return [names.index(finger) for finger in FINGERS]


def _angles(path: Path, cells: list[str], lines: Ints) -> Floats:
    values: dict[str, float] = {}
    for cell in dict.fromkeys(cells):
        value = math.nan if cell.strip().casefold() in _GAP_CELLS else number(cell)
        if value is None or abs(value) > _LARGEST:
            line = lines[cells.index(cell)]
            raise UserError(f"{path}, line {line}: {cell[:20]!r} is not an angle. Write a number, or leave it empty.")
        values[cell] = value
    return np.array([values[cell] for cell in cells])
