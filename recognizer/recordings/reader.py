"""The one reader: tells the layouts apart by their file names."""

import json
import logging
import math
import re
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from recognizer.errors import UserError
from recognizer.gestures import REST, gesture_name
from recognizer.recording import CHANNELS, RATE, Recording
from recognizer.recordings.delimited import CUE_CODES, raw_signal, read_delimited
from recognizer.recordings.table import MAX_BYTES
from recognizer.textfile import read_bytes, read_text

_MYO_READINGS = re.compile(r"([0-7])\.txt(?:\.gz)?", re.IGNORECASE)
_COTE_ALLARD = re.compile(r"classe_(\d+)\.dat(?:\.gz)?", re.IGNORECASE)
_LIBEMG = re.compile(r"R_(\d+)_C_(\d+)(?:_emg)?\.csv(?:\.gz)?", re.IGNORECASE)
_ANY_TABLE = re.compile(r"[^.].*\.(?:csv|tsv)(?:\.gz)?", re.IGNORECASE)

_COTE_ALLARD_CUES = (REST, "radial", "flexion", "ulnar", "extension", "fist", "open")
_LIBEMG_CUES = {
    "no_motion": REST,
    "hand_close": "fist",
    "hand_open": "open",
    "wrist_flexion": "flexion",
    "wrist_extension": "extension",
}

_log = logging.getLogger(__name__)


def read_recording(path: str | PathLike[str], rate: float | None = None) -> Recording:
    """Read a file, or a folder that holds one sitting, gzipped or not.

    Knows our CSV, headerless files of 8 or 9 columns, and the myo-readings, Côté-Allard and LibEMG layouts.
    Without `rate`, a time column gives it, or else it is 200 Hz.
    """
    path = Path(path)
    if rate is not None and not (math.isfinite(rate) and rate > 0):
        raise UserError(f"A rate of {rate:g} Hz is impossible. Give the samples per second, such as 200.")
    if not path.is_dir():
        return _read_file(path, rate)
    takes = [_read_file(file, rate) for file in sitting_files(path)]
    if len({take.rate for take in takes}) > 1:
        raise UserError(f"The files in {path} have different sample rates. Keep one sitting in a folder.")
    return Recording.join(takes)


def sitting_files(folder: Path) -> list[Path]:
    """The takes in a folder, in the order of their numbers."""
    for layout in (_MYO_READINGS, _COTE_ALLARD, _LIBEMG, _ANY_TABLE):
        found = {file: match for file in folder.iterdir() if (match := layout.fullmatch(file.name))}
        # A file that was unpacked beside its archive counts once.
        files = [file for file in found if not (file.suffix == ".gz" and file.with_suffix("") in found)]
        if files:
            return sorted(files, key=lambda file: ([int(number) for number in found[file].groups()], file.name))
    raise UserError(f"{folder} holds no recordings. Choose the folder of one sitting, or a file.")


def _read_file(path: Path, rate: float | None) -> Recording:
    if match := _COTE_ALLARD.fullmatch(path.name):
        return _cued(_read_binary(path, rate), _COTE_ALLARD_CUES[int(match[1]) % len(_COTE_ALLARD_CUES)])
    recording = read_delimited(path, rate)
    if (match := _LIBEMG.fullmatch(path.name)) and recording.cues is None:
        return _cued(recording, _libemg_cue(path, int(match[2])))
    if (match := _MYO_READINGS.fullmatch(path.name)) and (path.parent / path.name.replace(match[1], "0")).exists():
        return _named_by_file(path, recording, CUE_CODES[int(match[1])])
    return recording


def _cued(recording: Recording, gesture: str) -> Recording:
    return replace(recording, cues=np.full(len(recording), gesture))


def _named_by_file(path: Path, recording: Recording, gesture: str) -> Recording:
    """In a myo-readings sitting each file holds one gesture, and its name is more reliable than its labels."""
    if recording.cues is None or gesture == REST or len(recording.gestures) != 1 or recording.gestures == (gesture,):
        return recording
    _log.warning("%s is labelled %s, but its name says %s; going by its name.", path, recording.gestures[0], gesture)
    return replace(recording, cues=np.where(recording.cues == REST, REST, gesture))


def _read_binary(path: Path, rate: float | None) -> Recording:
    content = read_bytes(path, MAX_BYTES)
    if not content or len(content) % (2 * CHANNELS):
        raise UserError(f"{path} is not whole samples of {CHANNELS} 16-bit channels. Copy it again from its source.")
    values = np.frombuffer(content, "<i2").reshape(-1, CHANNELS).astype(np.float64)
    return Recording(raw_signal(path, values).astype(np.float32), rate or RATE)


def _libemg_cue(path: Path, index: int) -> str:
    metadata = path.with_name("metadata.json")
    if not metadata.exists():
        return f"class_{index}"
    try:
        entries = json.loads(read_text(metadata, 2**22)).values()
        name = next(str(e["class_name"]) for e in entries if isinstance(e, dict) and e.get("class_idx") == index)
    except (ValueError, AttributeError, KeyError, StopIteration, RecursionError):
        raise UserError(f"{metadata} does not name class {index}. Mend it, or remove it to use numbers.") from None
    return _LIBEMG_CUES.get(name.casefold().replace(" ", "_"), gesture_name(name))
