"""The spheres that are carried. Each kind has its own shape, and each has a face that says how the grip feels."""

from typing import Literal, get_args

import numpy as np
from panda3d.core import LPoint3, NodePath

from game.rules.carry.course import Errand
from game.rules.pieces.carry import Mark
from game.scene.geometry.mesh import MeshBuilder, Node, Points, ball, disc, hoop, moved, polygon, turned, upright
from game.scene.palette import GOLD, INK, WHITE, Colour, rgb
from game.scene.track.sphere_view import SphereView

RADIUS = 0.62
Mood = Literal["happy", "slipping", "squashed", "sad"]
MARK_COLOURS: dict[Mark, Colour] = {"circle": rgb(0xE8462F), "square": rgb(0x1F6FE0), "triangle": rgb(0x8A3FD0)}

_FLAVOURS = (rgb(0xFF9EC0), rgb(0xFFF0BE), rgb(0x9CE8B8), rgb(0xC08A5E))
_IRON, _SHELL, _SOAP = rgb(0x5A6478), rgb(0xFFD9A0), rgb(0x9FE8FF)
_FRONT = -1.02  # A face is flat, and lies just in front of a sphere of radius 1.


def add_mark(mesh: MeshBuilder, mark: Mark, size: float, at: tuple[float, float, float]) -> None:
    """Add an upright mark in its colour, on a white plate of radius `size`."""
    shapes = {
        "circle": disc(0.66, sides=16),
        "square": turned(disc(0.82, sides=4), 45),
        "triangle": turned(disc(0.9, sides=3), 90),
    }
    for layer, (shape, colour) in enumerate(((disc(1, sides=16), WHITE), (shapes[mark], MARK_COLOURS[mark]))):
        mesh.add(moved(upright(shape * size), (at[0], at[1] - 0.03 * layer, at[2])), colour, lit=False)


def _line(points: list[tuple[float, float]], width: float) -> Points:
    """Return a flat stroke through the points."""
    strokes = []
    for start, end in zip(np.array(points[:-1]), np.array(points[1:]), strict=True):
        along = (end - start) / np.linalg.norm(end - start) * width / 2
        across = np.array([-along[1], along[0]])
        corners = (start - along - across, end + along - across, end + along + across, start - along + across)
        strokes.append(polygon([(x, y) for x, y in corners]))
    return np.concatenate(strokes)


def _build_face(mood: Mood) -> Node:
    parts: list[tuple[Points, Colour, int]] = []
    for side in (-1, 1):
        eye = (0.3 * side, 0.36, 0)
        parts.append((moved(disc(0.29 if mood == "slipping" else 0.24, sides=12), eye), WHITE, 0))
        if mood == "squashed":
            parts.append((_line([(0.42 * side, 0.48), (0.18 * side, 0.36), (0.42 * side, 0.24)], 0.08), INK, 1))
        else:
            gaze = (0.05, 0.02, 0) if mood == "happy" else (0, -0.1, 0)
            parts.append((moved(disc(0.13, sides=10), moved(np.array(eye, float), gaze)), INK, 1))
    mouths = {
        "happy": moved(turned(disc(0.3, sides=12)[:12], 180), (0, -0.08, 0)),
        "slipping": moved(disc(0.2, sides=10) * (1, 1.25, 1), (0, -0.28, 0)),
        "squashed": _line([(-0.3, -0.26), (-0.15, -0.14), (0, -0.26), (0.15, -0.14), (0.3, -0.26)], 0.09),
        "sad": moved(disc(0.3, 0.19, 12)[:12], (0, -0.42, 0)),
    }
    mouth, middle = mouths[mood], mouths[mood].mean(axis=(0, 1))
    parts += [((mouth - middle) * 1.3 + middle, WHITE, 0), (mouth, INK, 1)]
    mesh = MeshBuilder()
    for shape, colour, layer in parts:
        mesh.add(moved(upright(shape), (0, _FRONT - 0.03 * layer, 0)), colour, lit=False)
    return mesh.attach(NodePath("faces"), mood)


class SphereShapes:
    """The parts that all spheres of a round share, at radius 1."""

    def __init__(self) -> None:
        self.faces = {mood: _build_face(mood) for mood in get_args(Mood)}
        mesh = MeshBuilder()
        crack = [(-0.88, 0.2), (-0.62, -0.08), (-0.5, -0.5), (-0.2, -0.56), (0.05, -0.8), (0.3, -0.52), (0.62, -0.6)]
        mesh.add(moved(upright(_line(crack, 0.09)), (0, _FRONT, 0)), INK, lit=False)
        self.crack = mesh.attach(NodePath("cracks"), "crack")
        self.glass: Node = NodePath("glass")
        view = SphereView(self.glass)
        view.place(LPoint3(), 30, 0.6, 1.0)
        view.cast_shadow(LPoint3(), 0, 0, 1.0, 0.0)


class Sphere:
    """One sphere. `node` is at its middle, and has the scale 1 at the size at which it is carried."""

    def __init__(self, parent: Node, shapes: SphereShapes, errand: Errand, number: int) -> None:
        self.node = parent.attach_new_node("carried sphere")
        self._shapes, self._body = shapes, self.node.attach_new_node("body")
        self._body.set_scale(RADIUS)
        self._skin: Node | None = None
        self._build(errand, number)
        self._face = self._body.attach_new_node("face")
        self.mood: Mood | None = None
        self.cracked = False
        self.feel("happy")

    def feel(self, mood: Mood) -> None:
        if mood != self.mood:
            self.mood = mood
            self._face.get_children().detach()
            self._shapes.faces[mood].instance_to(self._face)

    def squash(self, amount: float) -> None:
        """Press the sphere from the sides, by an `amount` from 0 to 1."""
        self._body.set_scale(RADIUS * (1 - 0.3 * amount), RADIUS, RADIUS * (1 + 0.25 * amount))

    def crack(self) -> None:
        """Burst a bubble, or draw a crack on any other sphere."""
        self.cracked = True
        if self._skin is not None:
            self._skin.remove_node()
            self._face.set_scale(0.6)
        else:
            self._shapes.crack.instance_to(self._body)

    def _build(self, errand: Errand, number: int) -> None:
        mesh, round, mark = MeshBuilder(), ball(1, sides=16), errand.target.mark
        if errand.kind == "heavy":
            mesh.add(round, _IRON)
            mesh.add(moved(upright(hoop(0.4, 0.14, 12)), (0, 0, 1.05)), INK)
            mesh.add(moved(hoop(0.72, 0.2, 12), (0, 0, -0.78)), INK)
            for angle in range(0, 360, 45):
                mesh.add(turned(ball(0.11, (0.9, 0, -0.42), 5), angle + 22), GOLD)
        elif errand.kind == "egg":
            taper = 0.9 - 0.14 * round[..., 2:]
            mesh.add(round * np.concatenate([taper, taper, 0 * taper + 1.12], axis=-1), _SHELL)
        elif errand.kind == "bubble":
            mesh.add(round * 0.6, rgb(0xFFD6F0))
            skin = MeshBuilder()
            skin.add(upright(disc(1.08, sides=20)), _SOAP, lit=False, alpha=0.35)
            skin.add(moved(upright(disc(1.14, 1.04, 20)), (0, -0.02, 0)), WHITE, lit=False, alpha=0.95)
            skin.add(moved(upright(turned(disc(0.92, 0.78, 20)[:6], 105)), (0, -0.02, 0)), WHITE, lit=False)
            self._skin = skin.attach_transparent(self._body, "skin")
        elif errand.kind == "scoop":
            flavour = _FLAVOURS[number % len(_FLAVOURS)]
            mesh.add(round * (1, 1, 0.92), flavour)
            for angle in range(0, 360, 40):
                mesh.add(turned(ball(0.3, (0.82, 0, -0.55), 6), angle), flavour)
        elif mark:
            mesh.add(round, MARK_COLOURS[mark])
        else:
            self._shapes.glass.instance_to(self._body)
        if mark:
            add_mark(mesh, mark, 0.62, (0, _FRONT - 0.1, -0.46))
        mesh.attach(self._body, errand.kind)
