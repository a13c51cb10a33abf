"""Writes a recording as our own CSV, whose columns are `emg1,...,emg8,gesture`."""

import csv
import gzip
import io
from os import PathLike
from pathlib import Path

import numpy as np

from myosphere_core.files import write_atomically
from myosphere_core.spreadsheet import spreadsheet_text
from recognizer.recording import RATE, Recording


def write_recording(recording: Recording, path: str | PathLike[str]) -> None:
    """Save as CSV, gzipped if the name ends in `.gz`.

    A `trial` column is added where takes were joined, and `time_s` where the rate is not 200 Hz.
    """
    path = Path(path)
    columns = {f"emg{i + 1}": [f"{x:g}" for x in channel] for i, channel in enumerate(recording.samples.T.tolist())}
    positions = np.arange(len(recording))
    if recording.cues is not None:
        columns["gesture"] = [spreadsheet_text(cue) for cue in recording.cues.tolist()]
    if recording.joins:
        columns["trial"] = [str(take + 1) for take in np.searchsorted(recording.joins, positions, side="right")]
    if recording.rate != RATE:
        columns["time_s"] = [f"{time:.6f}" for time in positions / recording.rate]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(columns), *zip(*columns.values(), strict=True)])
    content = text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
    write_atomically(path, gzip.compress(content, 4, mtime=0) if path.suffix.lower() == ".gz" else content)
