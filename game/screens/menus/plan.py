"""The screen that shows a new plan. Its "Use it" button leads to `Session.confirm_plan`."""

from clinic import Plan
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window
from myosphere_core.gestures import gesture_title
from myosphere_core.level_kinds import LEVEL_KIND_TITLES


class NewPlanScreen(Screen):
    def __init__(self, window: Window, arm: str, plan: Plan, confirm: Callback, later: Callback) -> None:
        super().__init__(window, "A new plan from your therapist")
        unit = "moves" if plan.dose_unit == "repetitions" else "minutes"
        figures = (plan.dose, f"{unit} a day"), (plan.days_per_week, f"day{'s' * (plan.days_per_week > 1)} a week")
        top = 170 if plan.gestures else 90
        if plan.level_kinds:
            kinds = ", ".join(LEVEL_KIND_TITLES[kind] for kind in plan.level_kinds)
            Label(self.root, f"⚑ Levels: {kinds}", 0, -122 if plan.gestures else -40, theme.SMALL + 2, bold=True)
        for (number, words), x in zip(figures, (-250, 250), strict=True):
            box(self.root, x, top, 480, 120, theme.PANEL)
            Label(self.root, str(number), x - 130, top, 64, theme.ACCENT, bold=True, width=180)
            Label(self.root, words, x - 30, top, align="left", width=255)
        width = min(196, 1200 / max(len(plan.gestures), 1))
        for index, gesture in enumerate(plan.gestures):
            x = round((index - (len(plan.gestures) - 1) / 2) * width)
            box(self.root, x, 0, width - 10, 190, theme.PANEL)
            self.hand(arm, x, 22, min(width - 20, 134), gesture)
            Label(self.root, gesture_title(gesture), x, -70, theme.SMALL, bold=True, width=width - 20)
        if plan.message:
            Label(
                self.root, f"✉ {plan.message}", 0, -183 if plan.level_kinds else -158, theme.SMALL, width=1160, lines=2
            )
        self.button("Not now", later, -200, -274, 360, icon="✕")
        self.button("Use it", confirm, 200, -274, 360, icon="✔", primary=True)
