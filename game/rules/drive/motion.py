"""Turns the hand's control and effort into the sphere's velocity. A hand at rest only ever slows the sphere."""

import math

from game.rules.controls import STEP
from game.rules.drive.demands import DriveDemands
from game.rules.drive.hand import Control, DriveHand
from game.rules.drive.parts import Aim, DriveSphere
from game.rules.pieces.drive import Surface

# The velocity approaches the wanted one with these time constants, in seconds.
PUSH_S, COAST_S, DRIFT_S = 0.3, 0.55, 0.16
_ROLLING_DRAG = 0.5  # At rest the sphere also loses this many m/s each second, so that it really stops.
SURFACES: dict[Surface, tuple[float, float]] = {"wood": (1.0, 1.0), "ice": (1.0, 2.0), "sand": (0.7, 0.5)}
"""For each surface, the factors on the speed and on the time constants."""
_GROOVE, _GROOVE_LENGTH = 1.3, 10.0  # Steering help works within these many metres of the lane, and of the obstacle.


def direction_of(control: Control | None, hand: DriveHand) -> tuple[float, float]:
    """Return the shares of its speed with which a control moves the sphere to the right, and along the track."""
    if control in ("left", "right"):
        # A hand that cannot go straight on steers at a flatter slant, and so gets further with each hold.
        across, along = (0.75, 0.5) if hand.steers_freely else (0.5, hand.headway)
        return across if control == "right" else -across, along
    return 0.0, {"go": 1.0, "shrink": 0.8, "grow": 0.8, "back": -0.7}.get(control or "", 0.0)


def wanted_velocity(
    control: Control, speed: float, sphere: DriveSphere, aim: Aim, hand: DriveHand, steering_help: float, guided: bool
) -> tuple[float, float]:
    """Return the drift and the speed that a control asks for. A `guided` sphere steers itself."""
    across, along = direction_of(control, hand)
    if aim.lane is None or along <= 0:
        return across * speed, along * speed
    off = aim.lane - sphere.side
    if guided:
        slant = math.atan2(off, min(max(aim.by - sphere.distance - 0.5, 0.8), 3.0))
        return speed * math.sin(slant), speed * math.cos(slant)
    if abs(off) > _GROOVE or aim.by - sphere.distance > _GROOVE_LENGTH:
        return across * speed, along * speed
    pull = steering_help * off * speed / 2
    if not across:
        return pull, along * speed
    if across * off > 0:
        return across * speed, along * speed
    # Steering on past the lane turns partly into going straight, which spares a hand that is slow to let go.
    steering_help = steering_help if hand.steers_freely else (1 + steering_help) / 2
    forwards = along + (hand.headway - along) * steering_help
    return across * speed * (1 - steering_help) + pull * steering_help, forwards * speed


def next_velocity(
    now: tuple[float, float], wanted: tuple[float, float] | None, surface: Surface
) -> tuple[float, float]:
    """Return the drift and the speed one step later. Nothing is `wanted` while the hand rests."""
    (drift, speed), sluggishness = now, SURFACES[surface][1]
    drift += ((wanted[0] if wanted else 0.0) - drift) * STEP / (DRIFT_S * sluggishness)
    if wanted:
        return drift, speed + (wanted[1] - speed) * STEP / (PUSH_S * sluggishness)
    slowed = max(abs(speed) - (abs(speed) / COAST_S + _ROLLING_DRAG) * STEP / sluggishness, 0.0)
    return drift, math.copysign(slowed, speed)


def speed_on(surface: Surface, demands: DriveDemands, effort: float) -> float:
    return demands.speed_at(effort) * SURFACES[surface][0]
