"""What the looks of all obstacles share."""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, TypeVar

from game.rules.obstacle_base import Obstacle
from game.scene.geometry.centre_line import CentreLine
from game.scene.geometry.mesh import Mesh, Node
from game.scene.geometry.motion import easing
from game.scene.palette import ACTION_COLOURS
from game.scene.track.deck import HALF_WIDTH
from game.scene.track.parts import ScenePart

Kind = TypeVar("Kind", bound=Obstacle)
SIDES = (-1, 1)
ACROSS = (-HALF_WIDTH, HALF_WIDTH)


class Look(ScenePart, ABC, Generic[Kind]):
    """Built around the obstacle's start: X to the right, Y along the track, Z up from the floor."""

    has_deck: ClassVar[bool] = True
    tall: ClassVar[bool] = False
    """All of it is a `tall_part`."""
    mark: ClassVar[float | None] = -1.9
    """Where the action's symbol is painted on the road."""
    pull_back: ClassVar[float] = 0.0
    """How far the camera hangs back to show what lies behind the sphere."""

    def __init__(self, parent: Node, line: CentreLine, obstacle: Kind, far_side: int) -> None:
        """`far_side` is the sign of X on the side away from the camera."""
        super().__init__(
            line.anchor(parent, obstacle.kind, obstacle.start, obstacle.floor), obstacle.start, obstacle.end
        )
        self.obstacle, self.far_side = obstacle, far_side
        self.colour = ACTION_COLOURS[obstacle.action]
        if self.tall:
            self.tall_part = self.node
        mesh = self.new_mesh()
        self.build(mesh)
        mesh.attach(self.node, "fixed")

    def new_mesh(self) -> Mesh:
        return Mesh(self.node.get_h())

    @abstractmethod
    def build(self, mesh: Mesh) -> None:
        """Add the fixed parts to `mesh`, and attach the moving ones to `self.node`."""

    def update(self, dt: float) -> None:
        self.move(easing(dt, 0.12))

    def move(self, ease: float) -> None:
        """Move the moving parts by the share `ease` of the way to where the rules have them."""
