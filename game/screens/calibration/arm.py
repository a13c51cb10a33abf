"""The screen that asks which arm wears the armband."""

from collections.abc import Callable
from functools import partial

from clinic.log.records import Arm
from game.ui.screen import Callback, Screen
from game.ui.window import Window

_PLACES: dict[Arm, float] = {"left": -250, "right": 250}


class ArmScreen(Screen):
    def __init__(self, window: Window, current: str, choose: Callable[[Arm], object], back: Callback) -> None:
        super().__init__(window, "Which arm will you train?", back)
        for arm, x in _PLACES.items():
            button = self.button(f"{arm.title()} arm", partial(choose, arm), x, -50, 440, 500)
            button.label.node.set_z(-205)
            self.hand(arm, 0, 40, 370, "open", button.node)
            if arm == current:
                self.set_focus(button)
