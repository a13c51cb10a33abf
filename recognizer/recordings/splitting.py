"""Divides a cued sitting into its first holds and its later ones."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from recognizer.recording import Recording


def takes_of(recording: Recording) -> list[Recording]:
    """Split a recording at its joins."""
    return [recording[start:stop] for start, stop in pairwise((0, *recording.joins, len(recording)))]


def split_holds(
    recording: Recording, gestures: Sequence[str], holds: int = 3, rest_s: float = 10.0
) -> tuple[Recording, Recording]:
    """Split a sitting into a part to calibrate on and a part to test on.

    The first has each gesture's first `holds` and the first `rest_s` seconds of pure rest. The second has all that is
    left of the same gestures. Cuts fall in the middle of rests, so that each hold keeps its onset and its release.
    """
    pieces: tuple[list[Recording], list[Recording]] = ([], [])
    seen: Counter[str] = Counter()
    rest_left = round(rest_s * recording.rate)
    for take in takes_of(recording):
        cued = take.holds()
        if not cued:
            pieces[0].append(take[:rest_left])
            pieces[1].append(take[rest_left:])
            rest_left = max(rest_left - len(take), 0)
            continue
        cuts = [0, *((one.stop + other.start) // 2 for one, other in pairwise(cued)), len(take)]
        runs: list[list[int]] = []
        for hold, (start, stop) in zip(cued, pairwise(cuts), strict=True):
            seen[hold.gesture] += 1
            side = int(seen[hold.gesture] > holds) if hold.gesture in gestures else -1
            if runs and runs[-1][0] == side:
                runs[-1][2] = stop
            else:
                runs.append([side, start, stop])
        for side, start, stop in runs:
            if side >= 0:
                pieces[side].append(take[start:stop])
    first, later = (Recording.join([*side, recording[:0]]) for side in pieces)
    return first, later
