"""A flat picture for each action, about two units across, so that colour never carries a meaning alone."""

import numpy as np

from game.scene.geometry.mesh import Points, disc, lathe, loft, moved, polygon, turned
from myosphere_core.actions import Action


def chevron() -> Points:
    return polygon([(0, 0.45), (-0.8, -0.1), (-0.8, -0.5), (0, 0.05), (0.8, -0.5), (0.8, -0.1)])


def star() -> Points:
    angles = np.linspace(0, 2 * np.pi, 11)
    return polygon(
        [(0, 0), *((-r * np.sin(a), r * np.cos(a)) for a, r in zip(angles, np.resize((1, 0.5), 11), strict=True))]
    )


def tick() -> Points:
    return polygon([(-0.2, -0.12), (-0.52, 0.2), (-0.76, -0.04), (-0.2, -0.6), (0.78, 0.38), (0.54, 0.62)])


def dash() -> Points:
    return polygon(_rectangle(0.62, -0.16, 0.16))


def arrow() -> Points:
    return np.concatenate([polygon(_rectangle(0.24, -0.7, 0.05)), polygon([(0, 0.8), (-0.62, 0.05), (0.62, 0.05)])])


def waves() -> Points:
    """Return three ripples, which are the picture for rest."""
    x = np.linspace(-0.72, 0.72, 13)
    wave = loft([np.stack([x, 0.1 * np.sin(x * 6.5) + edge, 0 * x], axis=1) for edge in (-0.1, 0.1)])
    return np.concatenate([moved(wave, (0, y, 0)) for y in (-0.42, 0, 0.42)])


def symbol(action: Action | None) -> Points:
    """Return the picture for an action, or for rest if `action` is None."""
    head = arrow()[-1:]
    corners = (45, 135, 225, 315)
    if action is None:
        parts = [waves()]
    elif action == "jump":
        parts = [moved(arrow() * 0.8, (0, 0.22, 0)), polygon(_rectangle(0.6, -0.72, -0.5))]
    elif action == "grow":
        parts = [
            disc(0.2, sides=12),
            *(turned(moved(arrow() * (0.55, 0.48, 1), (0, 0.66, 0)), angle) for angle in corners),
        ]
    elif action == "shrink":
        parts = [
            disc(0.17, sides=12),
            *(turned(moved(arrow() * (0.7, 0.5, 1), (0, -0.64, 0)), angle) for angle in (90, 270)),
        ]
    elif action == "accelerate":
        parts = [moved(chevron() * 0.8, (0, offset, 0)) for offset in (-0.2, 0.35)]
    else:
        bend = lathe([(0.62, 0), (0.3, 0)], 20)[:20]
        tail = moved(polygon(_rectangle(0.16, -0.7, 0)), (0.46, 0, 0))
        tip = moved(turned(head * 0.75, 180), (-0.46, 0.04, 0))
        parts = [moved(part, (0.1, 0.1, 0)) for part in (bend, tail, tip)]
    return np.concatenate(parts)


def _rectangle(half_width: float, low: float, high: float) -> list[tuple[float, float]]:
    return [(-half_width, low), (half_width, low), (half_width, high), (-half_width, high)]
