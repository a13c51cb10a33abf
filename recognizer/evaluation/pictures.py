"""An evaluation's confusion matrix and t-SNE plot."""

from pathlib import Path

import numpy as np
from matplotlib import font_manager, rc_context
from matplotlib.figure import Figure

from recognizer.evaluation.scores import Evaluation
from recognizer.toolkit.pictures import save_png

_MAX_TSNE_POINTS = 1500
# These fonts are used, if installed, for gesture names in letters that matplotlib's own font lacks.
_EAST_ASIAN_FONTS = {"Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS", "Noto Sans CJK JP", "Droid Sans Fallback"}
_MARKERS = "os^Dv<>PX*h"


def save_pictures(result: Evaluation, folder: Path) -> list[Path]:
    """Save the confusion matrix, and for a network the t-SNE plot. Return the paths of the files."""
    installed = sorted(_EAST_ASIAN_FONTS.intersection(font_manager.get_font_names()))
    with rc_context({"font.family": ["DejaVu Sans", *installed]}):
        figures = {folder / "confusion.png": _confusion(result)}
        if sum(len(points) for points, _ in result.embeddings) > 3:
            figures[folder / "tsne.png"] = _tsne(result)
        for path, figure in figures.items():
            save_png(figure, path, dpi=130)
    return list(figures)


def _confusion(result: Evaluation) -> Figure:
    scores = result.pooled
    totals = scores.confusion.sum(axis=1, keepdims=True)
    shares = 100 * scores.confusion / np.maximum(totals, 1)
    side = 3.5 + 0.4 * len(scores.names)
    figure = Figure((side + 1, side), layout="constrained")
    axes = figure.subplots()
    figure.colorbar(axes.imshow(shares, cmap="Blues", vmin=0, vmax=100), label="% of the cue's windows", shrink=0.8)
    for (row, column), share in np.ndenumerate(shares):
        text = f"{share:.0f}" if totals[row, 0] else "–"
        axes.text(column, row, text, ha="center", va="center", color="white" if share > 55 else "black")
    labels = [_escaped(name) for name in scores.names]
    axes.set_xticks(range(len(labels)), labels, rotation=40, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(len(labels)), labels)
    axes.set(
        xlabel="Answered", ylabel="Cued", title=f"{_escaped(Path(result.model).name)}: {result.accuracy:.1%} right"
    )
    return figure


def _tsne(result: Evaluation) -> Figure:
    from sklearn.manifold import TSNE

    points, cues = (np.concatenate(part) for part in zip(*result.embeddings, strict=True))
    kept = np.random.default_rng(0).permutation(len(points))[:_MAX_TSNE_POINTS]
    places = TSNE(perplexity=min(30, (len(kept) - 1) / 3), init="random", random_state=0).fit_transform(points[kept])
    figure = Figure((7.5, 6), layout="constrained")
    axes = figure.subplots()
    names = [name for name in result.pooled.names if name in cues[kept]]
    dots = [
        axes.plot(*places[cues[kept] == name].T, marker, markersize=4.5, markeredgewidth=0, alpha=0.75)[0]
        for name, marker in zip(names, _MARKERS, strict=False)
    ]
    figure.legend(dots, map(_escaped, names), title="Cued", loc="outside right center", frameon=False, markerscale=2)
    axes.set(xticks=[], yticks=[], title=f"{_escaped(Path(result.model).name)}: t-SNE of the last GRU's output")
    return figure


def _escaped(text: str) -> str:
    """Escape dollar signs, since matplotlib would read the text between two of them as a formula."""
    return text.replace("$", r"\$")
