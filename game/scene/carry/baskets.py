"""The basket, cup, cart and cone, which fill as the round goes on."""

import math

import numpy as np
from panda3d.core import LPoint3, LVector3

from game.rules.carry.course import SCOOPS_ON_A_CONE, Basket
from game.scene.carry.spheres import MARK_COLOURS, add_mark
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, ball, box, disc, hoop, lathe, moved, set_visible, upright
from game.scene.palette import CORAL, INK, WHITE, WOOD, rgb
from game.scene.track.basket import HEIGHT, build_basket

SCOOP_STEP = 0.62  # Each scoop on a cone lies this much higher than the last.
_CONE_HEIGHT, _CART_FLOOR, _WHEEL = 1.15, 0.42, 0.4
_HEAPED = 0.62  # Spheres in a heap are drawn at this scale, so that a whole level's spheres fit.
_HEAP = ((5, 0.6, 0.0), (5, 0.52, 0.36), (4, 0.3, 0.7))  # Each layer has a count, a radius and a height above the rim.
_CHINA, _BLUE = rgb(0xFFFFFF), rgb(0x2AA7C8)


class BasketView:
    """One thing to drop spheres into. It glides to where it is needed, and shrinks away while it is not."""

    def __init__(self, parent: Node, basket: Basket) -> None:
        self.node = parent.attach_new_node(basket.name)
        self._parent, self._kind, self.radius = parent, basket.kind, basket.radius
        self._holder = self.node.attach_new_node("holder")
        self._wheels: list[Node] = []
        self._contents: list[Node] = []
        self._served: list[Node] = []
        self._size = self._bounce = self._full_s = 0.0
        self.rim = {"basket": HEIGHT, "cup": 1.1, "cart": _CART_FLOOR + 0.7 * HEIGHT, "cone": _CONE_HEIGHT}[basket.kind]
        self._build(basket)
        self.node.set_x(basket.place)

    @property
    def count(self) -> int:
        return len(self._contents)

    @property
    def heaped_scale(self) -> float:
        return 0.95 if self._kind == "cone" else _HEAPED * min(self.radius, 1.0)

    def next_spot(self) -> LPoint3:
        """Return where the next sphere will lie, relative to `node`."""
        if self._kind == "cone":
            return LPoint3(0, -0.1 * self.count, self.rim + 0.25 + SCOOP_STEP * self.count)
        spots = [(index / count + height, radius, height) for count, radius, height in _HEAP for index in range(count)]
        turn, radius, height = spots[self.count % len(spots)]
        angle, share = math.tau * turn - math.pi / 2, self.radius / 1.2
        return LPoint3(
            radius * share * math.cos(angle), radius * share * math.sin(angle), self.rim + 0.24 + height * share
        )

    def receive(self, sphere: Node) -> None:
        spot = self.next_spot()
        if self.count >= (room := sum(count for count, _, _ in _HEAP)):
            self._contents[-room].remove_node()  # A full heap swaps its oldest sphere for the new one.
        sphere.reparent_to(self._holder)
        sphere.set_pos_hpr_scale(spot, (0, 0, 0), LVector3(self.heaped_scale))
        self._contents.append(sphere)
        self._bounce = 1.0

    def update(self, dt: float, place: float | None, *, reduced_motion: bool) -> None:
        """Move towards `place`, or go away if that is None."""
        self._size += ((place is not None) - self._size) * easing(dt, 0.14)
        if place is not None:
            glide = 1.0 if self._size < 0.3 else easing(dt, 0.08 if self._kind == "cart" else 0.25)
            self.node.set_x(self.node.get_x() + (place - self.node.get_x()) * glide)
        self._bounce = max(self._bounce - dt / 0.45, 0.0)
        give = 0.0 if reduced_motion else 0.12 * math.sin(self._bounce * math.tau) * self._bounce
        size = max(self._size, 0.01)
        self.node.set_scale(size * (1 - give), size, size * (1 + give))
        set_visible(self.node, size > 0.03)
        for wheel in self._wheels:
            wheel.set_r(math.degrees(self.node.get_x() / _WHEEL))
        if self._kind == "cone":
            self._serve(dt)

    def _serve(self, dt: float) -> None:
        """Top a full cone with a cherry, and set it aside at the back."""
        self._full_s = self._full_s + dt if self.count >= SCOOPS_ON_A_CONE else 0.0
        if self._full_s > 0.8:
            mesh = MeshBuilder()
            mesh.add(ball(0.24, tuple(self.next_spot() + LVector3(0, 0, 0.05))), rgb(0xE0203C))
            mesh.attach(self._holder, "cherry")
            self._holder.wrt_reparent_to(self._parent)
            self._served.append(self._holder)
            self._holder, self._contents, self._size = self.node.attach_new_node("holder"), [], 0.0
            self._build_cone()
        for index, cone in enumerate(self._served):
            share = easing(dt, 0.35)
            cone.set_pos(cone.get_pos() + (LPoint3(2.0 + 0.9 * (index % 4), 2.8, 0) - cone.get_pos()) * share)
            cone.set_scale(cone.get_sx() + (0.55 - cone.get_sx()) * share)

    def _build(self, basket: Basket) -> None:
        mesh, radius = MeshBuilder(), basket.radius
        if basket.kind == "cone":
            self._build_cone()
        elif basket.kind == "cup":
            cup = lathe([(0.4, 0.1), (0.68, 0.4), (0.77, 0.68), (0.8, 0.88), (0.82, 1.1)], 16)
            mesh.add(cup, np.array([_CHINA, _CHINA, _BLUE, _CHINA])[np.arange(len(cup)) // 32][:, None])
            mesh.add(lathe([(0.82, 1.1), (0.74, 1.1), (0.6, 0.5), (0, 0.5)], 16), rgb(0xD8E4EC))
            mesh.add(lathe([(0.6, 0), (1.1, 0.16), (0, 0.1)], 16), _BLUE)
            mesh.add(moved(upright(hoop(0.27, 0.08, 12)), (0.95, 0, 0.68)), _CHINA)
        else:
            weave = self._holder.attach_new_node("weave")
            build_basket(weave, None, radius - 0.08)
            if basket.kind == "cart":
                weave.set_z(_CART_FLOOR)
                weave.set_sz(0.7)
                mesh.add(box((-1.2, 1.2), (-0.95, 0.95), (0.28, _CART_FLOOR)), CORAL)
                self._wheels = [self._build_wheel(x) for x in (-0.7, 0.7)]
        if basket.mark:
            mesh.add(moved(hoop(radius - 0.05, 0.2), (0, 0, HEIGHT)), MARK_COLOURS[basket.mark])
            add_mark(mesh, basket.mark, 0.56, (0, -radius - 0.2, 0.68))
        mesh.attach(self._holder, "body")

    def _build_cone(self) -> None:
        mesh = MeshBuilder()
        wafer = lathe([(0.1 + 0.5 * share, _CONE_HEIGHT * share) for share in np.linspace(0, 1, 5)], 12)
        chequer = (np.arange(len(wafer)) // 2 + np.arange(len(wafer)) // 24) % 2
        mesh.add(wafer, np.array([rgb(0xF5C47A), rgb(0xDC9F50)])[chequer][:, None])
        mesh.add(moved(disc(0.6, sides=12), (0, 0, _CONE_HEIGHT - 0.02)), WOOD)
        mesh.add(lathe([(0.62, 0), (0.55, 0.14), (0.24, 0.24)], 12), WHITE)
        mesh.attach(self._holder, "wafer")

    def _build_wheel(self, x: float) -> Node:
        mesh = MeshBuilder()
        mesh.add(upright(disc(_WHEEL, 0.28, 12)), INK, lit=False)
        hub = upright(disc(0.28, sides=12))
        mesh.add(hub, np.array([WHITE, CORAL])[np.arange(len(hub)) // 6 % 2][:, None], lit=False)
        wheel = mesh.attach(self._holder, "wheel")
        wheel.set_pos(x, -1.3, _WHEEL)
        return wheel
