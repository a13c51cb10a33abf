"""The dial on the balloon, which shows the grip against the band that is wanted."""

from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, disc, moved, polygon, set_visible, upright
from game.scene.geometry.symbols import star
from game.scene.palette import GOLD, INK, WHITE, Colour, rgb

_FULL_STRENGTH = 1.7  # This strength turns the needle all the way, by 180 degrees.
_OUTER, _INNER = 1.0, 0.42
_LAYER = 0.02  # Flat parts lie this far in front of each other.
_FACE, _WEAK, _GOOD, _HARD = rgb(0xFFFBEF), rgb(0xDCE3EE), rgb(0x19B556), rgb(0xFFC9B8)
_GREY = rgb(0xB4BAC8)


def _upper_half(radius: float, hole: float) -> Points:
    return disc(radius, hole, 32)[:32]


def _add(mesh: MeshBuilder, shape: Points, colour: Colour, layer: float) -> None:
    mesh.add(moved(upright(shape), (0, -_LAYER * layer, 0)), colour, lit=False)


class Dial:
    """A needle over a green arc that has a post at each end. Under it is the star that this carry can win.

    The arc's ends are half rings that turn behind the dial's lower half, so that no mesh is ever rebuilt.
    """

    def __init__(self, parent: Node) -> None:
        self.node = node = parent.attach_new_node("dial")
        mesh = MeshBuilder()
        _add(mesh, _upper_half(_OUTER, _INNER), _WEAK, 0)
        _add(mesh, _upper_half(_INNER, 0), _FACE, 3)
        _add(mesh, _upper_half(_OUTER, 0) * (-1, -1, 1), _FACE, 3)
        _add(mesh, disc(_OUTER + 0.08, _OUTER - 0.01, 32), INK, 4)
        mesh.attach(node, "face")
        self._ends = []
        for layer, colour in enumerate((_GOOD, _HARD), start=1):
            mesh = MeshBuilder()
            _add(mesh, _upper_half(_OUTER, _INNER), colour, layer)
            post = [(-_OUTER, -0.03), (-_INNER, -0.03), (-_INNER, 0.03), (-_OUTER, 0.03)]
            _add(mesh, polygon(post), INK, layer + 0.5)
            self._ends.append(mesh.attach(node, "band end"))
        mesh = MeshBuilder()
        _add(mesh, polygon([(-1.04, 0), (0, -0.19), (0, 0.19)]), WHITE, 5)
        _add(mesh, polygon([(-0.94, 0), (0, -0.13), (0, 0.13)]), INK, 6)
        _add(mesh, disc(0.19, sides=12), INK, 6)
        self._needle = mesh.attach(node, "needle")
        self._stars = []
        for rim, middle in ((rgb(0xA85A0A), GOLD), (_GREY, _FACE)):
            mesh = MeshBuilder()
            _add(mesh, moved(star() * 0.36, (0, -0.6, 0)), rim, 4)
            _add(mesh, moved(star() * 0.27, (0, -0.6, 0)), middle, 5)
            self._stars.append(mesh.attach(node, "star at stake"))

    def update(self, dt: float, grip: float, band: tuple[float, float], *, star_lost: bool) -> None:
        for part, strength in zip((self._needle, *self._ends), (grip, *band), strict=True):
            angle = 180 * min(strength / _FULL_STRENGTH, 1)
            part.set_r(part.get_r() + (angle - part.get_r()) * easing(dt, 0.06))
        set_visible(self._stars[0], not star_lost)
        set_visible(self._stars[1], star_lost)
