"""Pictures of the raw signal."""

import numpy as np
from panda3d.core import NodePath

from game.ui import theme
from game.ui.shapes import mesh
from myosphere_core.arrays import Floats
from recognizer.calibration.channels import JUDGED_SAMPLES
from recognizer.recording import CHANNELS, Samples


def draw_traces(parent: NodePath, samples: Samples, left: float, top: float, width: float, row: float) -> NodePath:
    """Draw each channel's peak-to-peak swing over time, one row each. A square root keeps weak signals visible.

    `samples` has the shape (at most JUDGED_SAMPLES, CHANNELS), and `row` is the height of a row.
    """
    columns, per_column = 80, JUDGED_SAMPLES // 80
    padded = np.zeros((JUDGED_SAMPLES, CHANNELS))
    padded[JUDGED_SAMPLES - len(samples) :] = samples
    swing = 1 + 0.45 * row * np.sqrt(np.ptp(padded.reshape(columns, per_column, CHANNELS), axis=1).T / 255)
    x = np.broadcast_to(left + np.linspace(0, width, columns), swing.shape)
    middle = (top - np.arange(CHANNELS) * row)[:, None]
    points = np.stack([x, middle - swing, x, middle + swing], axis=-1).reshape(-1, 2)
    quads = [2 * (channel * columns + i) for channel in range(CHANNELS) for i in range(columns - 1)]
    triangles = [t for q in quads for t in ((q, q + 2, q + 3), (q, q + 3, q + 1))]
    return mesh(parent, points, np.tile(theme.SOFT_TEXT, (len(points), 1)), triangles)


def draw_polar(parent: NodePath, samples: Samples, radius: float) -> NodePath:
    """Draw each channel's RMS over the last quarter second, in a ring as the sensors lie round the arm."""
    level = np.sqrt(np.mean(samples[-50:].astype(float) ** 2, axis=0)) if len(samples) else np.zeros(CHANNELS)
    rim = spokes(radius) * np.clip(np.sqrt(level / 80), 0.05, 1)[:, None]
    triangles = [(CHANNELS, i, (i + 1) % CHANNELS) for i in range(CHANNELS)]
    return mesh(parent, np.vstack([rim, (0, 0)]), np.tile(theme.GOOD, (CHANNELS + 1, 1)), triangles)


def spokes(radius: float) -> Floats:
    """Return the place of each sensor on a circle, anticlockwise from the top, with the shape (CHANNELS, 2)."""
    angles = 2 * np.pi * np.arange(CHANNELS) / CHANNELS
    return np.stack([-radius * np.sin(angles), radius * np.cos(angles)], axis=1)
