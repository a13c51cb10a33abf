"""The base class of all obstacle views."""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, TypeVar

from game.rules.centre_line import CentreLine
from game.rules.guided.obstacle_base import Obstacle
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node
from game.scene.palette import ACTION_COLOURS
from game.scene.track.deck import HALF_WIDTH
from game.scene.track.parts import ScenePart

ObstacleT = TypeVar("ObstacleT", bound=Obstacle)
SIDES = (-1, 1)
ACROSS = (-HALF_WIDTH, HALF_WIDTH)


class ObstacleView(ScenePart, ABC, Generic[ObstacleT]):
    """Draws one obstacle. Its origin is the obstacle's start, with X to the right, Y along the track and Z up."""

    has_deck: ClassVar[bool] = True
    """Whether the ordinary deck runs under the obstacle."""
    tall: ClassVar[bool] = False
    """Whether the whole obstacle is its `tall_part`, which fades once the sphere is past."""
    mark: ClassVar[float | None] = -1.9
    """How far from the start the action's symbol is painted on the road, or None for no symbol."""
    pull_back: ClassVar[float] = 0.0
    """How far the camera hangs back to show what lies behind the sphere."""

    def __init__(self, parent: Node, line: CentreLine, obstacle: ObstacleT, far_side: int) -> None:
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

    def new_mesh(self) -> MeshBuilder:
        return MeshBuilder(self.node.get_h())

    @abstractmethod
    def build(self, mesh: MeshBuilder) -> None:
        """Add the fixed parts to `mesh`, and attach the moving ones to `self.node`."""

    def update(self, dt: float) -> None:
        self.move(easing(dt, 0.12))

    def move(self, ease: float) -> None:
        """Move the moving parts by the share `ease` of the way to where the rules have them."""
