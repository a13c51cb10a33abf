"""Obstacles that need a jump."""

from game.rules.guided import obstacles
from game.scene.geometry.mesh import MeshBuilder, ball, box, lathe, post
from game.scene.guided.obstacle_views.base import SIDES, ObstacleView
from game.scene.palette import INK, WHITE
from game.scene.track.deck import HALF_WIDTH


class HurdleView(ObstacleView[obstacles.Hurdle]):
    def build(self, mesh: MeshBuilder) -> None:
        top, stripe = self.obstacle.HEIGHT, HALF_WIDTH / 3.5
        for row, (low, high) in enumerate(((0.16, 0.46), (top - 0.34, top))):
            for index in range(7):
                left = index * stripe - HALF_WIDTH
                mesh.add(box((left, left + stripe), (0, 0.2), (low, high)), WHITE if (index + row) % 2 else self.colour)
        for side in SIDES:
            mesh.add(post(0.14, top + 0.15, (side * (HALF_WIDTH + 0.1), 0.1, 0)), INK)
            mesh.add(ball(0.19, (side * (HALF_WIDTH + 0.1), 0.1, top + 0.25), 6), self.colour)


class GapView(ObstacleView[obstacles.Gap]):
    has_deck = False

    def build(self, mesh: MeshBuilder) -> None:
        length, stripe = self.obstacle.length, HALF_WIDTH / 4.5
        for near in (-0.45, length):
            for index in range(9):
                left = index * stripe - HALF_WIDTH
                mesh.add(
                    box((left, left + stripe), (near, near + 0.45), (-0.1, 0.03)), WHITE if index % 2 else self.colour
                )
            for side in SIDES:
                foot = (side * (HALF_WIDTH + 0.12), near + 0.22, 0.1)
                mesh.add(lathe([(0.2, 0), (0.05, 0.65), (0, 0.65)], 6, foot), self.colour)
        for share in (0.1, 0.2, 0.32, 0.68, 0.8, 0.9):  # Dots trace the path of the jump.
            along = share * (length + 2 * self.obstacle.margin) - self.obstacle.margin
            mesh.add(
                ball(0.07, (0, along, 0.5 + 4 * obstacles.LEAP_HEIGHT * share * (1 - share)), 5), self.colour, lit=False
            )
