"""The glove's types, which the glove, the game and the plan share.

A finger's position is its closure: 0 is as open as the glove can make it, and 1 as closed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

GloveKind = Literal["soft", "linear"]
GloveMode = Literal["measure", "passive", "assist", "follow"]
Finger = Literal["thumb", "index", "middle", "ring", "little", "opposition"]
Range = tuple[float, float]
Drive = tuple[Literal["close", "open"], float] | float | None
"""Soft glove: a direction and a reference closure. Linear glove: mm/s, positive to close. None: free."""

FINGERS = ("thumb", "index", "middle", "ring", "little")
OPPOSITION = "opposition"


@dataclass(frozen=True)
class Prescription:
    """What one kind of glove may do. A finger without limits is never moved."""

    kind: GloveKind
    mode: GloveMode
    limits: Mapping[str, Range] = field(default_factory=dict)
    """The least and the most closure, for any of `FINGERS` and `OPPOSITION`."""
    cycles: int = 10
    """Of closing and opening, in passive mode."""
    speed_mm_s: float = 4.0
    """The therapy's velocity, for the linear glove."""


@dataclass(frozen=True)
class GloveState:
    phase: Literal["connecting", "stopped", "running"] = "connecting"
    """A glove starts stopped, and runs only after `resume`."""
    reason: str = ""
    """Why it is not running, in one plain sentence."""
    kind: GloveKind | None = None
    closures: Mapping[str, float] = field(default_factory=dict)
    """As measured, for each finger that the glove has. Empty while a sensor is not working."""
    helping: bool = False
    """Whether it is still on its way to the gesture that is being held."""
    cycles_done: int = 0


@dataclass(frozen=True)
class Movement:
    """One gesture or passive cycle, once it is over."""

    gesture: str
    duration_s: float
    ranges: Mapping[str, Range]
    """The least and the most closure reached by each finger that took part."""
    alone: float
    """The share of the movement that the patient made without help, from 0 to 1."""
