"""The screen that shows which gestures came out too weak or too alike, and what to do about them."""

from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window
from myosphere_core.gestures import gesture_title
from recognizer.calibration.wizard import Wizard


class ReviewScreen(Screen):
    def __init__(
        self, window: Window, arm: str, wizard: Wizard, redo: Callback, leave_out: Callback, carry_on: Callback
    ) -> None:
        faults = wizard.faults
        super().__init__(
            window, "1 move is hard to read" if len(faults) == 1 else f"{len(faults)} moves are hard to read"
        )
        columns = min(len(faults), 5)
        rows = -(-len(faults) // columns)
        for index, fault in enumerate(faults):
            row, column = divmod(index, columns)
            card = self.root.attach_new_node("fault")
            scale = min(1.0, 1200 / (columns * 330), 1.1 / rows)
            card.set_scale(scale, 1, scale)
            card.set_pos((column - (columns - 1) / 2) * 330 * scale, 0, 36 - (row - (rows - 1) / 2) * 390 * scale)
            box(card, 0, 0, 306, 370, theme.PANEL)
            self.hand(arm, 0, 66, 210, fault.gesture, card)
            Label(card, gesture_title(fault.gesture), 0, -58, theme.BODY, bold=True, width=280)
            reason = f"Too much like\n{gesture_title(fault.other)}" if fault.other else "Too weak"
            Label(card, reason, 0, -130, 28, theme.WARNING, width=290, lines=2, height=100)
        self.button("Try again", redo, 395 * self.side, -273, 360, icon="↻", primary=True)
        if dropped := wizard.dispensable():
            self.button("Leave out", leave_out, 0, -273, 360, icon="✕")
            names = ", ".join(map(gesture_title, dropped))
            Label(self.root, f"You can leave out: {names}", 0, -196, theme.SMALL, theme.SOFT_TEXT)
        self.button("Use anyway", carry_on, -395 * self.side, -273, 360, icon="▶")
