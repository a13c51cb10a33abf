"""The obstacles whose star lies off the easy line."""

import numpy as np

from game.rules.drive.obstacles.steering import Fork, LoneStar, Narrow, Posts
from game.scene.drive.obstacle_views.base import SIDES, ObstacleView, Sinking
from game.scene.drive.track_space import in_turns, patch
from game.scene.geometry.mesh import lathe, moved, polygon, turned, upright
from game.scene.geometry.symbols import arrow, chevron, star
from game.scene.palette import CORAL, GOLD, INK, WHITE, WOOD, mix, rgb

_GUIDE = rgb(0xE08A10)


class StarView(ObstacleView[LoneStar]):
    shows_reach = True

    def build(self) -> None:
        obstacle = self.obstacle
        if obstacle.piece.sway:  # A double arrow across the deck says that the star swings.
            half, colour = obstacle.half_width - 1.0, mix(_GUIDE, WHITE, 0.35)
            self.paint(patch((-half, half), (-0.08, 0.08), 4), colour, 0, obstacle.at)
            for side in SIDES:
                self.paint(turned(arrow(), -90 * side) * 0.8, colour, side * half, obstacle.at)


class PostsView(ObstacleView[Posts]):
    shows_reach = True

    def build(self) -> None:
        self._posts = []
        for block in self.obstacle.blocks:
            mesh, radius, height = self.new_mesh(), block.size[0] / 2, block.size[2]
            shape = lathe([*((radius, z) for z in np.linspace(0, height, 6)), (0, height + 0.15)], 10)
            mesh.add(shape, in_turns(shape, (CORAL, WHITE), 20))
            mesh.add(lathe([(radius + 0.07, 0), (radius, 0.1)], 10), INK)
            node = mesh.attach(self.node, "post")
            self.space.stand(node, block.side, block.distance)
            self._posts.append((block, Sinking(node, height + 0.2)))

    def move(self, dt: float) -> None:
        for block, post in self._posts:
            post.update(not block.solid, dt)


class NarrowView(ObstacleView[Narrow]):
    def build(self) -> None:
        """A dashed line leads on to the plank and along its middle."""
        obstacle = self.obstacle
        for distance in np.arange(obstacle.at - 2.6, obstacle.far - 0.6, 1.1):
            colour = WHITE if distance > obstacle.at - 2 else _GUIDE
            self.paint(patch((-0.1, 0.1), (0, 0.6)), colour, obstacle.lane, distance)


class ForkView(ObstacleView[Fork]):
    shows_reach = True

    def build(self) -> None:
        """Golden arrows and a signpost with a star show the short cut. Plain arrows show the long way round."""
        obstacle = self.obstacle
        inside, road = float(np.sign(obstacle.lane)), obstacle.decks[2]
        for distance in np.arange(obstacle.at - 1.5, obstacle.star.distance - 1.5, 2.2):
            self.paint(chevron() * 0.7, GOLD if distance > obstacle.at else _GUIDE, obstacle.lane, distance)
            self.paint(
                chevron() * 0.7, mix(self.stage.world.kerb, WHITE, 0.5), sum(road.edges_at(road.start)) / 2, distance
            )
        # The signpost stands in the hole between the two ways, where the sphere cannot hit it.
        foot = inside * 0.95, obstacle.at + 2.6, 0.0
        self.add(lathe([(0.09, -0.6), (0.09, 2.0), (0, 2.1)], 5, moved(np.array(foot), (0, 0.15, 0))), WOOD)
        board = polygon([(-0.5, -0.42), (0.7, -0.42), (1.2, 0), (0.7, 0.42), (-0.5, 0.42)])
        board = board if inside > 0 else turned(board, 180)
        self.add(moved(upright(moved(board, (0, 1.55, 0))), foot), INK, lit=False)
        self.add(moved(upright(moved(star() * 0.38, (0.2 * inside, 1.52, 0.05))), foot), GOLD, lit=False)
