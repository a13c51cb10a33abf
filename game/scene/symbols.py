"""A flat picture for each action, about two units across, so that colour never carries a meaning alone."""

import numpy as np

from game.rules import Action
from game.scene.mesh import Points, lathe, moved, polygon, turned


def disc(radius: float, hole: float = 0.0) -> Points:
    return lathe([(radius, 0), (hole, 0)], 28)


def chevron() -> Points:
    return polygon([(0, 0.45), (-0.8, -0.1), (-0.8, -0.5), (0, 0.05), (0.8, -0.5), (0.8, -0.1)])


def symbol(action: Action) -> Points:
    shaft = polygon(_rectangle(0.24, -0.7, 0.05))
    head = polygon([(0, 0.8), (-0.62, 0.05), (0.62, 0.05)])
    arrow = np.concatenate([shaft, head])
    corners = (45, 135, 225, 315)
    if action == "jump":
        parts = [moved(arrow * 0.8, (0, 0.22, 0)), polygon(_rectangle(0.6, -0.72, -0.5))]
    elif action == "grow":
        parts = [disc(0.2), *(turned(moved(arrow * (0.55, 0.48, 1), (0, 0.66, 0)), angle) for angle in corners)]
    elif action == "shrink":
        parts = [disc(0.17), *(turned(moved(arrow * (0.7, 0.5, 1), (0, -0.64, 0)), angle) for angle in (90, 270))]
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
