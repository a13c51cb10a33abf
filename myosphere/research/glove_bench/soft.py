"""Measures how closely the simulated soft glove follows its reference."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from exo.control.gestures import Direction, Goal
from exo.control.trajectories import Reference
from exo.firmware.soft import TRAVEL_MM
from exo.link.link import GloveLink
from exo.simulator.glove import SimulatedGlove
from myosphere_core.arrays import Floats
from myosphere_core.glove import FINGERS
from recognizer.toolkit.pictures import save_png

_STEP_S = 0.02
# Each movement lasts as long as Copaci et al. hold a fist.
_MOVE_S = 13.0
_LIMITS = (0.0, 1.0)
# These are the closures of a fist, a grip and a pinch.
_GOALS = (0.95, 20 / 45, 0.7)
_OPEN = 0.05
_SEEDS = range(6)


@dataclass(frozen=True)
class _Trace:
    """One movement in millimetres of tendon, with a row for each step and a column for each finger."""

    reference: Floats
    position: Floats
    # This is false during the large increment, while the reference is still on its way to the finger.
    counts: NDArray[np.bool_]

    @property
    def errors(self) -> Floats:
        return np.where(self.counts, self.position - self.reference, np.nan)


class _SoftGloveTrial:
    """One glove, starting cold, on a hand that does not help."""

    def __init__(self, seed: int) -> None:
        self._now = 0.0
        self._glove = SimulatedGlove("soft", lambda: self._now, seed=seed, mismatch=0.2, ability=0.0)
        self._link = GloveLink(self._glove, lambda: self._now)
        while self._link.hello is None:
            self._step()
        self._link.set_limits(dict.fromkeys(FINGERS, _LIMITS))
        self._link.arm()

    def move(self, direction: Direction, closure: float) -> _Trace:
        link, side = self._link, int(direction == "open")
        link.drive({})
        while any(waits[side] for waits in link.report.wait_s.values()):
            self._step()
        references = {finger: Reference(Goal(direction, closure), _LIMITS[side]) for finger in FINGERS}
        rows = []
        for _ in range(round(_MOVE_S / _STEP_S)):
            link.drive({f: (direction, each.step(link.report.closures[f], _STEP_S)) for f, each in references.items()})
            self._step()
            true = self._glove.true_closures
            rows.append([(each.closure, true[finger], each.caught_up) for finger, each in references.items()])
        table = np.array(rows)
        return _Trace(table[..., 0] * TRAVEL_MM, table[..., 1] * TRAVEL_MM, table[..., 2] > 0)

    def _step(self) -> None:
        self._now += _STEP_S
        self._link.poll()


def soft_bench(plots: Path | None) -> dict[str, float]:
    """Return the mean and the largest error in millimetres, for closing and for opening."""
    closing, opening = [], []
    for seed in _SEEDS:
        trial = _SoftGloveTrial(seed)
        closing.append(trial.move("close", _GOALS[seed % len(_GOALS)]))
        opening.append(trial.move("open", _OPEN))
    if plots is not None:
        _plot({"Closing and holding": closing, "Opening": opening}, plots)
    figures = {}
    for prefix, traces in (("sma", closing), ("sma_opening", opening)):
        errors = np.abs([trace.errors for trace in traces])
        figures[f"{prefix}_mean_error_mm"] = float(np.nanmean(errors))
        figures[f"{prefix}_max_error_mm"] = float(np.nanmax(errors))
    return figures


def _plot(movements: dict[str, list[_Trace]], folder: Path) -> None:
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    figure.suptitle("Soft glove, simulated: parameters up to 20 % off, with sensor noise")
    axes = figure.subplots(2, 2, sharex=True, sharey="row")
    for (title, traces), (above, below) in zip(movements.items(), axes.T, strict=True):
        seconds = np.arange(len(traces[0].position)) * _STEP_S
        for trace in traces[: len(_GOALS)]:
            lines = above.plot(seconds, trace.position[:, 1], "C0", seconds, trace.reference[:, 1], "k--", lw=1.2)
        above.legend(lines, ["True position of the index finger", "Reference"])
        below.plot(seconds, np.hstack([trace.errors for trace in traces]), "C0", lw=0.5, alpha=0.4)
        below.axhspan(-3, 3, color="C2", alpha=0.12)
        above.set(title=title, ylabel="Tendon (mm)")
        below.set(xlabel="Time (s)", ylabel="Error of every finger (mm)")
    save_png(figure, folder / "soft-glove.png")
