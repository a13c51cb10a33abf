"""How each kind of obstacle is drawn. Start with `base.ObstacleView`.

An obstacle's shape shows which action it needs. The signpost and a symbol on the road repeat that.
"""

from typing import Any

from game.scene.guided.obstacle_views.base import ObstacleView
from game.scene.guided.obstacle_views.jump import GapView, HurdleView
from game.scene.guided.obstacle_views.size import DoorView, GrateView, TunnelView
from game.scene.guided.obstacle_views.speed import GateView, RampView, SwitchView
from game.scene.guided.obstacle_views.strength import BridgeView, CalmView

OBSTACLE_VIEWS: dict[str, type[ObstacleView[Any]]] = {
    "hurdle": HurdleView,
    "gap": GapView,
    "gate": GateView,
    "tunnel": TunnelView,
    "grate": GrateView,
    "door": DoorView,
    "ramp": RampView,
    "bridge": BridgeView,
    "switch": SwitchView,
    "calm": CalmView,
}
