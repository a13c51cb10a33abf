"""Reads a recording from a file or a folder. The layouts are told apart by their file names."""

import json
import logging
import math
import re
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from myosphere_core.errors import UserError
from myosphere_core.files import read_bytes, read_text
from myosphere_core.gestures import MAX_NAME_LENGTH, REST, gesture_name
from recognizer.recording import CHANNELS, RATE, Recording, require_rate
from recognizer.recordings.delimited import CUE_CODES, read_delimited
from recognizer.recordings.signal import raw_signal
from recognizer.recordings.table import MAX_LINES

_NUMBERED = re.compile(r"(\d\d?)\.txt(?:\.gz)?", re.IGNORECASE)
_COTE_ALLARD = re.compile(r"classe_(\d+)\.dat(?:\.gz)?", re.IGNORECASE)
_LIBEMG = re.compile(r"R_(\d+)_C_(\d+)(?:_emg)?\.csv(?:\.gz)?", re.IGNORECASE)
_ANY_TABLE = re.compile(r"[^.].*\.(?:csv|tsv)(?:\.gz)?", re.IGNORECASE)
_ANY_TEXT = re.compile(r"[^.].*\.txt(?:\.gz)?", re.IGNORECASE)

_COTE_ALLARD_CUES = (REST, "radial", "flexion", "ulnar", "extension", "fist", "open")
_LIBEMG_CUES = {
    "no_motion": REST,
    "hand_close": "fist",
    "hand_open": "open",
    "wrist_flexion": "flexion",
    "wrist_extension": "extension",
}

# The rates of one sitting's files may differ by this share. One armband's time stamps can show 200 Hz or 245.
_SAME_RATE = 0.25

_log = logging.getLogger(__name__)


def read_recording(path: str | PathLike[str], rate: float | None = None) -> Recording:
    """Read a file, or a folder that holds one sitting, gzipped or not.

    It knows our CSV, headerless files of 8 or 9 columns, and the myo-readings, Côté-Allard and LibEMG layouts.
    Without `rate`, a time column gives it, or else it is 200 Hz.
    """
    path = Path(path)
    if rate is not None and not (math.isfinite(rate) and rate > 0):
        raise UserError(f"A rate of {rate:g} Hz is impossible. Give the samples per second, such as 200.")
    if not is_folder(path):
        return _read_file(path, rate)
    takes: dict[Path, Recording] = {}
    samples = 0
    for file in sitting_files(path):
        takes[file] = _read_file(file, rate)
        if (samples := samples + len(takes[file])) > MAX_LINES:
            raise UserError(f"{path} holds more than the limit of {MAX_LINES:,} samples. Keep one sitting in a folder.")
    _warn_of_files_left_out(path, takes)
    return joined(takes)


def read_myo_recording(path: Path, rate: float | None = None) -> Recording:
    """Read a recording, and refuse it if the recognizer cannot use its rate."""
    recording = read_recording(path, rate)
    require_rate(recording.rate, path)
    return recording


def read_labelled(path: Path, rate: float | None = None) -> Recording:
    """Read a recording, and refuse it if it has the wrong rate or no cues."""
    recording = read_myo_recording(path, rate)
    if recording.cues is None:
        raise UserError(f"{path} has no cues. Add a 'gesture' column, or make a recording with `myosphere record`.")
    return recording


def joined(takes: dict[Path, Recording], known: Iterable[str] = ()) -> Recording:
    """Put the files of one sitting end to end. A gesture is spelt as in `known`, or else as in its first file."""
    first, rate = next((file, take.rate) for file, take in takes.items())
    for file, take in takes.items():
        if abs(take.rate / rate - 1) > _SAME_RATE:
            raise UserError(
                f"{file} ({take.rate:g} Hz) and {first} ({rate:g} Hz) have different sample rates. "
                "Use recordings of one sitting."
            )
    recording = Recording.join([replace(take, rate=rate) for take in takes.values()])
    spellings = {name.casefold(): name for name in reversed([*known, *recording.gestures])}
    if all(spellings[name.casefold()] == name for name in recording.gestures):
        return recording
    spans = recording.spans()
    names = [spellings.get(span.gesture.casefold(), span.gesture) for span in spans]
    return replace(recording, cues=np.repeat(names, [span.stop - span.start for span in spans]))


def is_folder(path: Path) -> bool:
    """Return whether this is a folder. A path that cannot be examined is not, and reading it then says why."""
    try:
        return path.is_dir()
    except OSError:
        return False


def sitting_files(folder: Path) -> list[Path]:
    """Return the takes in a folder, in the order of their numbers."""
    try:
        entries = list(folder.iterdir())
    except OSError as error:
        raise UserError(f"{folder} cannot be opened ({error.strerror}). Choose a folder that you may open.") from None
    for layout in (_NUMBERED, _COTE_ALLARD, _LIBEMG, _ANY_TABLE, _ANY_TEXT):
        found = {file: match for file in entries if (match := layout.fullmatch(file.name))}
        # A file that was unpacked beside its archive counts once.
        files = [file for file in found if not (file.suffix.lower() == ".gz" and file.with_suffix("") in found)]
        if files:
            return sorted(files, key=lambda file: ([int(number) for number in found[file].groups()], file.name))
    raise UserError(f"{folder} holds no recordings. Choose the folder of one sitting, or a file.")


def _warn_of_files_left_out(folder: Path, read: Iterable[Path]) -> None:
    """Warn of text files that were not read. They may be notes, or takes that Excel saved under another ending."""
    known = {file.name + ending for file in read for ending in ("", ".gz")}
    names = sorted(file.name for file in folder.iterdir() if file.name not in known)
    if left := [name for name in names if _ANY_TABLE.fullmatch(name) or _ANY_TEXT.fullmatch(name)]:
        listed = ", ".join(left[:5]) + " and more" * (len(left) > 5)
        _log.warning("%s: left out %s. To be read, a file must be named like the other takes.", folder, listed)


def _read_file(path: Path, rate: float | None) -> Recording:
    if match := _COTE_ALLARD.fullmatch(path.name):
        return _cued(_read_binary(path, rate), _COTE_ALLARD_CUES[int(match[1]) % len(_COTE_ALLARD_CUES)])
    recording = read_delimited(path, rate, _myo_readings_gesture(path))
    if (match := _LIBEMG.fullmatch(path.name)) and recording.cues is None:
        return _cued(recording, _libemg_cue(path, int(match[2])))
    return recording


def _cued(recording: Recording, gesture: str) -> Recording:
    return replace(recording, cues=np.full(len(recording), gesture))


def _myo_readings_gesture(path: Path) -> str | None:
    match = _NUMBERED.fullmatch(path.name)
    if not match or not 0 < int(match[1]) < len(CUE_CODES):
        return None
    in_a_sitting = any(path.with_name(f"0{ending}").exists() for ending in (".txt", ".txt.gz", ".TXT", ".TXT.GZ"))
    return CUE_CODES[int(match[1])] if in_a_sitting else None


def _read_binary(path: Path, rate: float | None) -> Recording:
    content = read_bytes(path, 2 * CHANNELS * MAX_LINES)
    if not content or len(content) % (2 * CHANNELS):
        raise UserError(f"{path} is not whole samples of {CHANNELS} 16-bit channels. Copy it again from its source.")
    values = np.frombuffer(content, "<i2").reshape(-1, CHANNELS).astype(np.float64)
    return Recording(raw_signal(path, values), rate or RATE)


def _libemg_cue(path: Path, index: int) -> str:
    metadata = path.with_name("metadata.json")
    if not metadata.exists():
        return f"class_{index}"
    try:
        entries = json.loads(read_text(metadata, 2**22)).values()
        name = next(str(e["class_name"]) for e in entries if isinstance(e, dict) and e.get("class_idx") == index)
    except (ValueError, AttributeError, KeyError, StopIteration, RecursionError):
        raise UserError(f"{metadata} does not name class {index}. Mend it, or remove it to use numbers.") from None
    return _LIBEMG_CUES.get(name.casefold().replace(" ", "_"), gesture_name(name)[:MAX_NAME_LENGTH])
