"""Checks that a file's numbers are a Myo's raw signal, and finds their rate."""

import logging
import re
from pathlib import Path

import numpy as np

from myosphere_core.arrays import Floats, Ints
from myosphere_core.errors import UserError
from recognizer.recording import RATE, Samples
from recognizer.recordings.cells import number, time_of_day

_FEWEST_TO_JUDGE = 20  # Fewer rows than this say nothing about the signal or its rate.
_LONGEST_STILL = 50  # A row that repeats this often in a run means that the recorder lost samples.
_NEAR_RATE = 0.2  # A rate within this share of 200 Hz counts as 200 Hz.
_IN_MILLISECONDS = re.compile(r"ms(?:ecs?)?(?![a-z])|milli", re.IGNORECASE)
_SECONDS_A_DAY = 86_400

_log = logging.getLogger(__name__)


def raw_signal(path: Path, values: Floats, lines: Ints | None = None) -> Samples:
    """Return the values in the armband's own units. It refuses what is not raw EMG, and warns of what is suspect."""
    # A stray minus in a torn row does not make an envelope raw.
    if len(values) >= _FEWEST_TO_JUDGE and 10_000 * np.count_nonzero(values < 0) < np.count_nonzero(values > 0):
        raise UserError(
            f"{path} has no negative values, so it looks like the Myo's 50 Hz envelope mode. "
            "Record the raw 200 Hz signal."
        )
    # A quantile is used so that a stray large number does not hide that the signal is scaled to -1 to 1.
    usual_peak = float(np.quantile(np.maximum(values.max(axis=1), -values.min(axis=1)), 0.995, method="higher"))
    if usual_peak <= 128 / 127 + 1e-2 and np.any(values != np.round(values)):
        values = _unscaled(path, values, usual_peak)
    if (peak := max(values.max(), -values.min())) > 128:
        _log.warning("%s has values up to %g, and a Myo's lie within -128 to 127.", path, peak)
    elif not np.allclose(values, np.round(values), rtol=0, atol=0.01):
        _log.warning("%s has fractions, as if filtered or scaled, and a Myo gives whole numbers up to 127.", path)
    if (row := _first_repeated(values)) is not None:
        where = f"sample {row + 1}" if lines is None else f"line {lines[row]}"
        _log.warning("%s has runs of identical rows, from %s: its recorder probably lost samples.", path, where)
    return values.astype(np.float32)


def _unscaled(path: Path, values: Floats, peak: float) -> Floats:
    if peak < 0.5 / 127:
        raise UserError(f"{path} has values of about {peak:.2g}, as if in volts. Save the Myo's own, from -128 to 127.")
    errors = {scale: np.mean((values * scale - np.round(values * scale)) ** 2) for scale in (128, 127)}
    scale = min(errors, key=errors.__getitem__)
    if errors[scale] > 0.01:
        _log.warning("%s is scaled, but not by exactly 127 or 128, or was rounded; 1 is read as %d.", path, scale)
    return np.round(values * scale)


def _first_repeated(values: Floats) -> int | None:
    """Return the first repeated row, if many rows come twice or one repeats for long.

    Nearly flat rows are ignored, since a quiet arm's rows can be equal by chance.
    """
    same = (values[1:] == values[:-1]).all(axis=1) & (np.ptp(values[1:], axis=1) > 3)
    if len(values) < _FEWEST_TO_JUDGE:
        return None
    if same.mean() > 0.1:
        return int(same.argmax())
    edges = np.flatnonzero(np.diff(same, prepend=False, append=False)).reshape(-1, 2)
    long = edges[edges[:, 1] - edges[:, 0] >= _LONGEST_STILL]
    return int(long[0, 0]) if len(long) else None


def rate_of(cells: list[str], name: str = "") -> float:
    """Return the rate that a time column shows. It is 200 Hz if the rate is near that, or if the column shows none."""
    times = np.array([time_of_day(cell) if ":" in cell else number(cell) for cell in cells], np.float64)
    with np.errstate(over="ignore"):
        steps = np.diff(times)
    steps = steps[(steps >= 0) & np.isfinite(steps)]  # A new take, or a new day, may start again from zero.
    ticks = np.flatnonzero(steps)
    if len(steps) < _FEWEST_TO_JUDGE or len(ticks) < 3:
        return RATE
    # Stamps repeat where the clock is coarse and come in bursts with the packets, so only their mean tells the rate.
    steps = steps[ticks[0] + 1 : ticks[-1] + 1]
    steps = steps[steps / 5 <= np.quantile(steps[steps > 0], 0.98, method="lower")]
    start, step = np.nanmin(times), float(np.sum(steps / len(steps)))
    if np.mean(steps == 1) > 0.9 and start < 1e12 and not _IN_MILLISECONDS.search(name):
        return RATE  # It counts the samples.
    if step < 1e-5 and start > 10_000:
        step *= _SECONDS_A_DAY  # Excel's and MATLAB's dates count days.
    while step > 0.1:
        step /= 1000
    rate = 1 / max(step, 1e-9)
    return RATE if abs(rate / RATE - 1) < _NEAR_RATE else float(round(rate))
