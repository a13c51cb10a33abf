"""Shows each event of a Carry round, so that whatever can be heard can also be seen."""

from panda3d.core import LPoint3, LVector3

from game.rules.messages import RoundEvent
from game.scene.effects.particles import Burst, Particles
from game.scene.effects.signs import build_badge, keep_in_front
from game.scene.geometry import symbols
from game.scene.geometry.easing import smoothstep
from game.scene.geometry.mesh import Node, set_visible
from game.scene.palette import CORAL, GOLD, INK, WHITE, mix, rgb
from game.scene.track.rewards import build_star

_CONFETTI_COLOURS = (CORAL, GOLD, WHITE, rgb(0x35C9F0), rgb(0x9B6BFF), rgb(0x3DDC84))
_BURSTS = {
    "star": Burst("spark", (GOLD, rgb(0xFF9F1C)), 16, 0.22, 1.0, 0.5, (0.6, 1.6), (0.4, 2.2), 0.4),
    "fall": Burst("puff", (WHITE,), 12, 0.18, 0.7, 0.4, (0.5, 1.0), (0.0, 0.4)),
    "finished": Burst("confetti", _CONFETTI_COLOURS, 140, 0.16, 4.0, 1.0, (0.5, 5.0), (1.5, 5.5), 1.0),
}
_SPLINTERS = Burst("spark", (WHITE, rgb(0x9FE8FF)), 14, 0.16, 0.7, 0.5, (0.4, 1.0), (-0.6, 0.8), 1.0)
_SHOWN_S = 1.2


class CarryEffects:
    """A star that rises from the basket, a dash for a miss, and bursts of particles."""

    def __init__(self, parent: Node, camera: Node, *, reduced_motion: bool) -> None:
        self._particles, self._reduced_motion = Particles(parent, camera, reduced_motion=reduced_motion), reduced_motion
        star = build_star()
        star.reparent_to(parent)
        dash = build_badge(parent, "missed", symbols.dash(), mix(INK, WHITE, 0.2))
        keep_in_front(dash)
        self._signs = {"star": (star, 2.2), "miss": (dash, 0.5)}
        self._shown = dict.fromkeys(self._signs, (LPoint3(), _SHOWN_S))

    def show(self, event: RoundEvent, at: LPoint3) -> None:
        """Show an event of the sphere that is `at` this place."""
        if (
            burst := _SPLINTERS
            if event.kind == "miss" and event.detail["reason"] == "strong"
            else _BURSTS.get(event.kind)
        ):
            self._particles.emit(burst, at)
        if event.kind in self._signs:
            self._shown[event.kind] = (
                at + LVector3(*((0, -1.5, 0.6) if event.kind == "star" else (-1.5, -1, -0.5))),
                0.0,
            )

    def update(self, dt: float) -> None:
        self._particles.update(dt)
        for kind, (node, size) in self._signs.items():
            at, age = self._shown[kind]
            self._shown[kind] = at, age + dt
            set_visible(node, age < _SHOWN_S)
            if age < _SHOWN_S:
                rise = 0.0 if self._reduced_motion or kind == "miss" else 2.2 * (1 - (1 - age / _SHOWN_S) ** 2)
                node.set_pos(at + LVector3(0, 0, rise))
                node.set_scale(
                    max(size * smoothstep(age, -0.05, 0.2) * smoothstep(age, _SHOWN_S, 0.75 * _SHOWN_S), 0.01)
                )
