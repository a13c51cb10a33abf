"""One person's trials of the ten movements, from a file or from the simulated arm."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Floats, Ints
from myosphere_core.errors import UserError
from myosphere_core.gestures import REST
from recognizer.recording import RATE
from recognizer.sources import SimulatedArm

# The movements are the closed hand, each finger alone, and the thumb's pinch with each of the others.
MOVEMENTS = ("HC", "T-T", "I-I", "M-M", "R-R", "L-L", "T-I", "T-M", "T-R", "T-L")

_TRAINING, _TEST = (1, 2, 3, 4), (5, 6)
_ARRAYS = ("emg_mv", "movement", "trial")
_MAX_BYTES = 2**30
_FILE_RATE = 1000.0
_SHORTEST_S = 1.0
# The simulated arm holds each movement, and then rests, for these times.
_HOLD_S, _PAUSE_S = 2.0, 0.4
# These movements are also built-in gestures.
GESTURE_OF = {"HC": "fist", "T-I": "pinch", "T-M": "middle_pinch", "T-R": "ring_pinch", "T-L": "little_pinch"}


@dataclass(frozen=True, eq=False)
class Trials:
    """One person's trials, with `emg` at `rate` samples a second."""

    # The shape is (trials, samples, channels).
    emg: Floats
    movements: tuple[str, ...]
    # Each movement's trials are numbered from 1 to 6.
    numbers: Ints
    rate: float

    def __len__(self) -> int:
        return len(self.movements)

    def numbered(self, *numbers: int) -> "Trials":
        kept = np.flatnonzero(np.isin(self.numbers, numbers))
        return Trials(self.emg[kept], tuple(self.movements[i] for i in kept), self.numbers[kept], self.rate)


def split(trials: Trials) -> tuple[Trials, Trials]:
    """Return trials 1-4 to learn from, and trials 5-6 to test on."""
    training, test = trials.numbered(*_TRAINING), trials.numbered(*_TEST)
    if not len(training) or not len(test):
        raise UserError("Trials 1-4 are for training and 5-6 for testing, and one set is empty. Record all six.")
    return training, test


def read_person(path: Path | str) -> Trials:
    path = Path(path)
    emg, movements, numbers = _arrays(path)
    if fault := _fault(emg, movements, numbers):
        raise UserError(f"{path.name}: {fault}.")
    return Trials(emg.astype(np.float64), tuple(movements.tolist()), numbers.astype(np.int64), _FILE_RATE)


def simulated_person(seed: int = 0) -> Trials:
    """Simulate six trials of each movement under a Myo. The arm invents muscles for the single fingers."""
    arm = SimulatedArm(seed=seed)
    rounds = _TRAINING + _TEST
    movements, holds = MOVEMENTS * len(rounds), []
    for movement in movements:
        arm.intend(GESTURE_OF.get(movement, movement))
        holds.append(arm.produce(round(_HOLD_S * RATE)))
        arm.intend(REST)
        arm.produce(round(_PAUSE_S * RATE))
    return Trials(np.array(holds, np.float64), movements, np.repeat(rounds, len(MOVEMENTS)), RATE)


def _arrays(path: Path) -> list[NDArray[Any]]:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            too_large = sum(entry.file_size for entry in archive.zip.infolist()) > _MAX_BYTES
            found = {name: np.asarray(archive[name]) for name in _ARRAYS if name in archive and not too_large}
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise UserError(f"Cannot open {path} ({error.strerror}). Give one person's .npz file.") from None
    except Exception:  # noqa: BLE001 - zipfile, zlib and NumPy each fail in their own ways
        raise UserError(f"{path.name} is damaged, or no .npz of plain arrays. Save it with numpy.savez.") from None
    if too_large:
        raise UserError(f"{path.name} unpacks to more than the limit of 1 GB. Give one person's trials.")
    if missing := [name for name in _ARRAYS if name not in found]:
        raise UserError(f"{path.name} lacks {', '.join(missing)}. Give a file with the arrays {', '.join(_ARRAYS)}.")
    return list(found.values())


def _fault(emg: NDArray[Any], movements: NDArray[Any], numbers: NDArray[Any]) -> str | None:
    """Return what is wrong with a file's arrays and how to mend it, or None."""
    if emg.ndim != 3 or emg.dtype.kind not in "fiu" or not emg.size or emg.shape[1] < _SHORTEST_S * _FILE_RATE:
        return "emg_mv has the wrong form. Save numbers as trials × samples × channels, 1 s or more at 1000 Hz"
    if not np.isfinite(emg).all():
        return "emg_mv has missing or infinite values. Leave those trials out"
    if not movements.shape == numbers.shape == (len(emg),):
        return f"the labels do not match the {len(emg)} trials. Give each trial one movement and one number"
    if unknown := [name for name in movements.tolist() if name not in MOVEMENTS]:
        return f"{unknown[0]!r} is not a movement. Use {', '.join(MOVEMENTS)}"
    if numbers.dtype.kind not in "fiu" or not np.isin(numbers, _TRAINING + _TEST).all():
        return "a trial has an unknown number. Number each movement's trials from 1 to 6"
    return None
