"""One view for each of Drive's obstacles. Start with `base.py`."""

from typing import Any

from game.scene.drive.obstacle_views.actions import BackSwitchView, GapView, GrateView, HurdleView, TunnelView
from game.scene.drive.obstacle_views.base import ObstacleView
from game.scene.drive.obstacle_views.steering import ForkView, NarrowView, PostsView, StarView
from game.scene.drive.obstacle_views.stretches import FireflyView, HillView, RopeBridgeView
from game.scene.drive.obstacle_views.targets import CrateView, PinsView, StopPadView
from game.scene.drive.obstacle_views.timing import FerryView, GateView, SlidingBridgeView

OBSTACLE_VIEWS: dict[str, type[ObstacleView[Any]]] = {
    "star": StarView,
    "posts": PostsView,
    "narrow": NarrowView,
    "fork": ForkView,
    "stop": StopPadView,
    "pins": PinsView,
    "crate": CrateView,
    "slow": RopeBridgeView,
    "hill": HillView,
    "follow": FireflyView,
    "gate": GateView,
    "slider": SlidingBridgeView,
    "ferry": FerryView,
    "hurdle": HurdleView,
    "gap": GapView,
    "tunnel": TunnelView,
    "grate": GrateView,
    "back": BackSwitchView,
}
