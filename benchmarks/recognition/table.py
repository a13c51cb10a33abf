"""Prints the recognizer's figures beside the baselines', and plots the share of clean holds against the delay.

usage: python -m benchmarks.recognition.table SHARED [--plot FILE.png] [--train-nasri]

SHARED holds `data` and `tools/score_commands.py`. `--train-nasri` adds two trainings of Nasri's network.
"""

import argparse
import tempfile
from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.recognition import nasri, speed
from benchmarks.recognition.commands import CommandScorer, recognizer_factory
from recognizer.evaluation import protocols

_CAUTIONS = (0.0, 0.25, 0.5, 0.75, 1.0)


def row(measure: str, model: str, figures: Mapping[str, float]) -> None:
    print(
        f"| {measure} | {model} | {', '.join(f'{name} {value:.4g}' for name, value in figures.items())} |", flush=True
    )


def command_rows(scorer: CommandScorer) -> dict[str, dict[str, float]]:
    """Print the rows about commands, and return the baselines' figures on the usual holds."""
    baselines: dict[str, dict[str, float]] = {}
    for mode in ("", "--short", "--refit"):
        row(f"myo-readings {mode}", "personal", scorer.run(*mode.split()))
        for model in ("knn", "hudgins-lda"):
            row("", model, figures := scorer.myo_readings(recognizer_factory(model), mode))
            baselines.setdefault(model, figures)
    for name, measure in (("grasps", scorer.grasps), ("brief-gestures", scorer.brief_gestures)):
        for model in ("personal", "copaci-knn"):
            row(name, model, measure(recognizer_factory(model)))
    return baselines


def window_rows(data: Path) -> None:
    for model in ("personal", "hudgins-lda", "copaci-knn"):
        results = {
            "cote-allard, 4 cycles": protocols.cote_allard(data / "cote-allard", model),
            "cote-allard, 1 cycle": protocols.cote_allard(data / "cote-allard", model, cycles=1),
            "electrode-shift": protocols.electrode_shift(data / "electrode-shift", model),
            "stroke": protocols.labelled_files(data / "stroke", model),
        }
        row("window accuracy, %", model, {name: 100 * result.accuracy for name, result in results.items()})


def plot(scorer: CommandScorer, baselines: dict[str, dict[str, float]], file: Path) -> None:
    curve = [scorer.myo_readings(recognizer_factory("personal", caution)) for caution in _CAUTIONS]
    figure = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes = figure.subplots()
    axes.plot([point["delay"] for point in curve], [point["clean"] for point in curve], "o-", color="#1f5fbf")
    labelled = {"eager": curve[0], "default": curve[2], "careful": curve[-1]}
    for name, point in {
        **labelled,
        "KNN fallback": baselines["knn"],
        "Hudgins + LDA": baselines["hudgins-lda"],
    }.items():
        place = point["delay"], point["clean"]
        if name not in labelled:
            axes.plot(*place, "s", color="#666666")
        axes.annotate(name, place, xytext=(8, -13), textcoords="offset points")
    axes.set(xlabel="median delay from the muscle's onset (ms)", ylabel="share of holds with one right command")
    axes.set(title="The caution setting, on the nine check people", xlim=(0, 300), ylim=(0.3, 1.03))
    axes.grid(alpha=0.3)
    figure.savefig(file, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--train-nasri", action="store_true")
    options = parser.parse_args()
    scorer = CommandScorer(options.shared)
    print("| Measure | Model | Result |\n|---|---|---|")
    row("speed", "personal", speed.measure())
    row("", "nasri", {"tf.function ms": nasri.tf_function_ms()})
    baselines = command_rows(scorer)
    window_rows(scorer.data)
    if options.plot:
        plot(scorer, baselines, options.plot)
    if options.train_nasri:
        with tempfile.TemporaryDirectory() as folder:
            for labels in ("soft", "one-hot"):
                result = nasri.unseen_people(scorer.data / "cote-allard", labels, Path(folder))
                row("cote-allard, people never seen, %", "nasri", {labels: 100 * result.accuracy})


if __name__ == "__main__":
    main()
