"""Trains the live recognizer's network on a data set, and scores it. The defaults rebuild the shipped weights."""

import os
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically
from recognizer.evaluation.datasets import training_people
from recognizer.models.features import STEP
from recognizer.models.latch import DEFAULT_CAUTION, Latch, network_latch
from recognizer.models.runtime import LiveNetwork
from recognizer.recording import RATE
from recognizer.recordings.reader import read_labelled
from recognizer.toolkit.libraries import tensorflow
from recognizer.toolkit.progress import Progress, silent
from recognizer.training.episodes import EARLY, Episode, real_episode, simulated_episode
from recognizer.training.hold_clips import SittingClips

EPISODES_PER_PERSON = 48
EPOCHS = 2  # More passes would learn the training people by heart.
MEMBERS = 2  # The shipped model is the mean of this many networks.
_SIMULATED_SHARE = 0.12  # This many simulated episodes are added for each real one.


def train_live(
    data: Path,
    out: Path,
    *,
    seed: int = 0,
    epochs: int | None = None,
    folds: int | None = None,
    progress: Progress = silent,
) -> list[dict[str, float]]:
    """Train on `data` and write the network to `out`.

    With `folds`, it also returns the scores of each group of people under a network that never saw them.
    """
    people = list(training_people(data).values())
    if folds and folds > len(people):
        raise UserError(f"There are only {len(people)} people for {folds} folds. Choose fewer folds.")
    tensorflow()  # This fails now, with the remedy, if it is missing.
    from recognizer.training.fitting import fit_network
    from recognizer.training.network import export

    real, simulated = [], []
    with ProcessPoolExecutor(min(len(people), os.cpu_count() or 1, 8) or 1, get_context("spawn")) as pool:
        made = pool.map(partial(_episodes, EPISODES_PER_PERSON, seed), range(len(people)), people)
        for index, (own, extra) in enumerate(made):
            progress("Making episodes", (index + 1) / len(people))
            real += [own] if own else []
            simulated += extra
    if len(real) < (folds or 1):
        raise UserError(f"{data} has too few people with four holds of a gesture, between rests. Choose myo-readings.")

    def train(title: str, groups: list[list[Episode]]) -> bytes:
        episodes = [episode for group in (*groups, simulated) for episode in group]
        steps = [partial(progress, f"{title}, network {member + 1} of {MEMBERS}") for member in range(MEMBERS)]
        return export([fit_network(episodes, epochs or EPOCHS, seed + i, step) for i, step in enumerate(steps)])

    scores = []
    for fold in range(folds or 0):
        unseen = range(fold, len(real), folds or 1)
        weights = train(f"Fold {fold + 1}", [group for index, group in enumerate(real) if index not in unseen])
        scores.append(score_episodes(weights, [episode for index in unseen for episode in real[index]]))
    write_atomically(out, train("Training", real))
    return scores


def _episodes(count: int, seed: int, index: int, sittings: list[Path]) -> tuple[list[Episode], list[Episode]]:
    """Return one person's episodes, and their share of the simulated ones."""
    playable = [clips for path in sittings if (clips := SittingClips.of(read_labelled(path))).is_playable]
    if not playable:
        return [], []
    random = np.random.default_rng([seed, index])
    real = [real_episode(playable, random) for _ in range(count)]
    return real, [simulated_episode(random) for _ in range(round(_SIMULATED_SHARE * count))]


def score_episodes(weights: bytes, episodes: Sequence[Episode]) -> dict[str, float]:
    """Score a network by the commands that it gives.

    `once` is the share of holds that got their command exactly once, `stray` is the number of other commands per hold,
    and `delay_ms` is the median time from an onset to its command.
    """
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
