"""Scores a network on episodes by the commands that it gives."""

from collections.abc import Sequence

import numpy as np

from recognizer.models.features import STEP
from recognizer.models.latch import DEFAULT_CAUTION, Latch, network_latch
from recognizer.models.runtime import LiveNetwork
from recognizer.recording import RATE
from recognizer.training.episodes import EARLY, Episode


def score_episodes(weights: bytes, episodes: Sequence[Episode]) -> dict[str, float]:
    """`once`: holds that got their command exactly once. `stray`: other commands, per hold. `delay_ms`: the median."""
    network = LiveNetwork(weights)
    counts, delays, stray = [], [], 0
    for episode in episodes:
        network.restart()
        latch = Latch(network_latch(DEFAULT_CAUTION))
        held = np.array([latch.step(chances) for chances in network.run(episode.inputs.astype(np.float32))])
        starts = np.flatnonzero((held > 0) & (np.diff(held, prepend=0) != 0))
        stray += int(np.sum(~episode.allowed[starts, held[starts]]))
        for gesture in range(1, episode.allowed.shape[1]):
            edges = np.flatnonzero(np.diff(episode.allowed[:, gesture], prepend=False, append=False))
            for first, last in edges.reshape(-1, 2):
                own = starts[(starts >= first) & (starts < last) & (held[starts] == gesture)]
                counts.append(len(own))
                delays += [(own[0] - first) * STEP - EARLY] if len(own) else []
    delay_ms = 1000 * float(np.median(delays)) / RATE if delays else float("nan")
    return {"once": counts.count(1) / len(counts), "stray": stray / len(counts), "delay_ms": delay_ms}
