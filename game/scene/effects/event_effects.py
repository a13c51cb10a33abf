"""Shows each event of a round, so that whatever can be heard can also be seen."""

from dataclasses import replace

from panda3d.core import LPoint3, LVector3

from game.rules.messages import RoundEvent
from game.scene.effects.particles import Burst, Particles
from game.scene.effects.signs import build_badge, keep_in_front
from game.scene.geometry import symbols
from game.scene.geometry.easing import smoothstep
from game.scene.geometry.mesh import Node, set_visible, turned
from game.scene.palette import ACTION_COLOURS, CORAL, GOLD, INK, LEAF, WHITE, World, mix, rgb

_AMBER = rgb(0xFF9F1C)
_CONFETTI_COLOURS = (CORAL, GOLD, WHITE, rgb(0x35C9F0), rgb(0x9B6BFF), rgb(0x3DDC84), rgb(0xFF7AC6))
_DUST = Burst("puff", (WHITE,), 1, 0.075, 0.7, radius=0.16, outward=(0.1, 0.35), upward=(0.1, 0.3))
# These events send out a burst from the sphere's foot, and the next ones from its centre.
_AT_FOOT = {
    "jump": Burst("spark", (ACTION_COLOURS["jump"], _AMBER), 12, 0.11, 0.7, 0.45, (0.1, 0.4), (0.3, 1.3)),
    "land": replace(_DUST, count=16, size=0.11, radius=0.4, outward=(0.7, 0.95), upward=(0.1, 0.25)),
    "checkpoint": Burst("confetti", (GOLD, _AMBER, WHITE), 36, 0.08, 1.5, 0.9, (0.4, 1.0), (1.0, 2.8), 0.8),
    "respawn": Burst("spark", (rgb(0x35C9F0), rgb(0x1F6FE0)), 24, 0.14, 1.5, 1.7, (-1.0, -0.9), (0.2, 1.8)),
}
_AT_CENTRE = {
    "accepted": Burst("spark", (LEAF, rgb(0x3DDC84)), 14, 0.12, 0.7, 0.6, (0.6, 0.7), (0.2, 0.3)),
    "star": Burst("spark", (GOLD, _AMBER), 14, 0.15, 0.9, 0.35, (0.4, 1.0), (0.2, 1.4), 0.4),
    "bump": Burst("spark", (INK, WHITE), 12, 0.13, 0.6, 0.55, (0.3, 0.6), (0.0, 0.6)),
    "fall": replace(_DUST, count=14, size=0.2, seconds=1.0, radius=0.3, outward=(0.3, 0.8), upward=(0.4, 1.3)),
}
_CONFETTI = Burst("confetti", _CONFETTI_COLOURS, 70, 0.115, 4.0, 1.5, (0.2, 3.0), (1.5, 4.2), 1.0)
_FIREWORK = Burst("spark", (GOLD, WHITE), 22, 0.17, 1.3, 0.1, (0.6, 1.4), (-1.0, 1.2), 0.3)
# Each burst at the finish is (seconds after finishing, burst, position relative to the basket).
_FINISH_BURSTS = (
    (0.0, _CONFETTI, (0, 0, 1.2)),
    (0.35, _FIREWORK, (-2.2, 1, 3.4)),
    (0.6, _CONFETTI, (0, 0, 1.2)),
    (0.95, _FIREWORK, (2.2, 1, 3.4)),
    (1.3, _CONFETTI, (0, 0, 1.2)),
)
_DUST_SPACING = 0.3  # The rolling sphere leaves a puff of dust after this many metres.
_BADGE_SECONDS = 1.1


class EventEffects:
    """Shows events as bursts of particles and as badges. `side` is the side of the sphere on which badges appear."""

    def __init__(
        self, parent: Node, camera: Node, world: World, basket: Node, side: int, *, reduced_motion: bool
    ) -> None:
        self._parent, self._camera, self._basket = parent, camera, basket
        self._side, self._reduced_motion = side, reduced_motion
        self.particles = Particles(parent, camera, reduced_motion=reduced_motion)
        self._dust = (mix(world.plank, world.skirt, 0.25), WHITE)
        self._badges = {
            "passed": build_badge(parent, "passed", symbols.tick(), LEAF),
            "missed": build_badge(parent, "missed", symbols.dash(), mix(INK, WHITE, 0.2)),
            "fall": build_badge(parent, "fell", turned(symbols.arrow(), 180), mix(INK, WHITE, 0.2)),
        }
        for badge in self._badges.values():
            keep_in_front(badge)
        self._badge: Node | None = None
        self._badge_age, self._dusted_at = 0.0, LPoint3()
        self._finish_bursts: list[tuple[float, Burst, tuple[float, float, float]]] = []
        self._since_finish_s = 0.0

    def show(self, event: RoundEvent, centre: LPoint3, radius: float) -> None:
        kind = event.kind
        if burst := _AT_FOOT.get(kind) or _AT_CENTRE.get(kind):
            burst = replace(burst, colours=self._dust) if kind == "land" else burst
            self.particles.emit(burst, centre - LVector3(0, 0, radius * (kind in _AT_FOOT)))
        if kind == "fall":
            self._show_badge("fall")
        elif kind == "miss":
            self._show_badge("missed")
        elif kind == "obstacle" and not (self._badge is self._badges["fall"] and self._badge_age == 0):
            self._show_badge("passed" if event.detail["passed"] else "missed")
        elif kind == "finished":
            self._finish_bursts, self._since_finish_s = list(_FINISH_BURSTS), 0.0

    def update(self, dt: float, centre: LPoint3, radius: float, ground: LPoint3, *, rolling: bool) -> None:
        """Advance the effects. `ground` is the point of the track under the sphere, or above it in a fall.

        A sphere that is `rolling` on the track leaves a trail of dust.
        """
        if (centre - self._dusted_at).length() > _DUST_SPACING:
            self._dusted_at = LPoint3(centre)
            if rolling and not self._reduced_motion:
                self.particles.emit(replace(_DUST, colours=self._dust), centre - LVector3(0, 0, radius - 0.05))
        self._since_finish_s += dt
        if self._finish_bursts and self._finish_bursts[0][0] <= self._since_finish_s:
            _, burst, spot = self._finish_bursts.pop(0)
            self.particles.emit(burst, self._parent.get_relative_point(self._basket, spot))
        self.particles.update(dt)
        if self._badge is not None:
            self._badge_age += dt
            age = self._badge_age
            size = 0.36 * smoothstep(age, -0.03, 0.15) * smoothstep(age, _BADGE_SECONDS, _BADGE_SECONDS - 0.2)
            beside = self._camera.get_quat(self._parent).get_right() * self._side * (radius + 0.6)
            self._badge.set_pos(ground + beside + LVector3(0, 0, 1.0 + (0 if self._reduced_motion else 0.4 * age)))
            self._badge.set_scale(max(size, 0.01))
            set_visible(self._badge, size > 0)
            if age > _BADGE_SECONDS:
                self._badge = None

    def _show_badge(self, name: str) -> None:
        if self._badge is not None:
            self._badge.hide()
        self._badge, self._badge_age = self._badges[name], 0.0
