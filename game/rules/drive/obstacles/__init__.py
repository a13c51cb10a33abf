"""Drive's obstacles, and which of them a piece becomes for a given hand. Start with `base.py`."""

from game.rules.drive.hand import DriveHand
from game.rules.drive.obstacles.actions import BackSwitch, Gap, Grate, Hurdle, Tunnel
from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.obstacles.effort import Crate, Firefly, Hill, Pins, RopeBridge, StopPad
from game.rules.drive.obstacles.steering import Fork, LoneStar, Narrow, Posts
from game.rules.drive.obstacles.timing import Ferry, Gate, SlidingBridge

DRIVE_OBSTACLES: dict[str, type[Obstacle]] = {
    kind.kind: kind
    for kind in (
        *(LoneStar, Posts, Narrow, Fork),
        *(StopPad, Pins, RopeBridge, Hill, Firefly, Crate),
        *(Gate, SlidingBridge, Ferry),
        *(Hurdle, Gap, Tunnel, Grate, BackSwitch),
    )
}


def obstacle_for(kind: str, hand: DriveHand, number: int) -> type[Obstacle]:
    """Return what a piece becomes, so that a level asks only for what the hand has.

    Where several obstacles can stand in, the piece's `number` in the level makes them take turns.
    """
    choices: list[type[Obstacle]]
    match kind:
        case "star" | "posts" if not hand.steers:
            choices = [StopPad, RopeBridge, StopPad, Pins]
        case "narrow" if not hand.steers_freely:
            choices = [RopeBridge]
        case "slider" if hand.steers and not hand.steers_freely:
            choices = [Gate]
        case "hurdle" if not hand.has("jump"):
            choices = [Gate, Pins]
        case "gap" if not hand.has("jump"):
            choices = [Hill, Ferry]
        case "size":
            choices = [each for each in (Tunnel, Grate) if hand.has(each.control)] or [Crate, RopeBridge]
        case "back" if not hand.has("back"):
            choices = [StopPad]
        case _:
            choices = [DRIVE_OBSTACLES[kind]]
    return choices[number % len(choices)]
