"""One view for each of Drive's obstacles. Start with `base.py`."""

from typing import Any

from game.rules.drive.obstacles import DRIVE_OBSTACLES
from game.scene.drive.obstacle_views.base import ObstacleView

OBSTACLE_VIEWS: dict[str, type[ObstacleView[Any]]] = dict.fromkeys(DRIVE_OBSTACLES, ObstacleView)
