"""How each kind of obstacle looks. Its shape says what it wants; a sign and a mark on the road repeat it."""

from typing import Any

from game.scene.looks.control import BridgeLook, CalmLook
from game.scene.looks.drives import GateLook, RampLook, SwitchLook
from game.scene.looks.leaps import GapLook, HurdleLook
from game.scene.looks.look import Look
from game.scene.looks.sizes import DoorLook, GrateLook, TunnelLook

LOOKS: dict[str, type[Look[Any]]] = {
    "hurdle": HurdleLook,
    "gap": GapLook,
    "gate": GateLook,
    "tunnel": TunnelLook,
    "grate": GrateLook,
    "door": DoorLook,
    "ramp": RampLook,
    "bridge": BridgeLook,
    "switch": SwitchLook,
    "calm": CalmLook,
}
