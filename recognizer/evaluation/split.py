"""Divides a sitting into the first 60 % of each gesture and the rest, without dividing a hold."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from myosphere_core.gestures import REST
from recognizer.recording import Recording, Span

LEARNT_SHARE = 0.6


@dataclass(frozen=True)
class Split:
    """The two sides of a divided sitting.

    Every cut becomes a join in `learnt` and `tested`, so that no window is taken across it.
    """

    learnt: Recording
    tested: Recording
    cut: tuple[str, ...]
    """The gestures that were a single run, which had to be cut."""


def split(recording: Recording) -> Split:
    spans = recording.spans()
    runs = {name: [span for span in spans if span.gesture == name] for name in (*recording.gestures, REST)}
    learnt = np.zeros(len(recording), bool)
    for gesture in recording.gestures:
        _mark_first_runs(learnt, runs[gesture])
    if runs[REST] and not (len(runs[REST]) > 1 and _share_out_rests(learnt, recording, spans)):
        _mark_first_runs(learnt, runs[REST])
    edges = [0, *(np.flatnonzero(np.diff(learnt)) + 1).tolist(), len(recording)]
    first, later = (
        Recording.join([*(recording[a:b] for a, b in pairwise(edges) if b > a and learnt[a] == side), recording[:0]])
        for side in (True, False)
    )
    return Split(first, later, tuple(name for name, found in runs.items() if len(found) == 1))


def _mark_first_runs(learnt: NDArray[np.bool_], runs: list[Span]) -> None:
    """Mark the first runs as learnt, up to the total that is nearest to `LEARNT_SHARE`. A single run is cut."""
    if len(runs) == 1:
        _, start, stop = runs[0]
        learnt[start : start + round(LEARNT_SHARE * (stop - start))] = True
        return
    totals = np.cumsum([stop - start for _, start, stop in runs])
    last = np.abs(totals[:-1] - LEARNT_SHARE * totals[-1]).argmin()
    for index, (_, start, stop) in enumerate(runs):
        learnt[start:stop] = index <= last


def _share_out_rests(learnt: NDArray[np.bool_], recording: Recording, spans: list[Span]) -> bool:
    """Give each half of a rest to the side of the hold beside it, whose onset or release it contains.

    Rests that touch no hold then fill the learnt side up to its share. Return whether both sides now have rest.
    """
    edges = {0, len(recording), *recording.joins}
    rests = [span for span in spans if span.gesture == REST]
    alone = []
    for _, start, stop in rests:
        beside = [learnt[at] for at, edge in ((start - 1, start), (stop, stop)) if edge not in edges]
        if beside:
            middle = (start + stop) // 2
            learnt[start:middle], learnt[middle:stop] = beside[0], beside[-1]
        else:
            alone.append((start, stop))
    resting = np.asarray(recording.cues == REST)
    missing = LEARNT_SHARE * resting.sum() - learnt[resting].sum()
    for start, stop in alone:
        if missing < (stop - start) / 2:
            break
        learnt[start:stop] = True
        missing -= stop - start
    return bool(learnt[resting].any() and not learnt[resting].all())
