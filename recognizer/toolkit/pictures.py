"""Saves a plot as a PNG file. Importing this module loads matplotlib."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from myosphere_core.files import write_atomically


def save_png(figure: Figure, path: Path, dpi: int = 110) -> None:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=dpi)
    write_atomically(path, content.getvalue())
