"""The screen that shows what each gesture does in each kind of level, and lets the patient choose its action."""

from functools import partial

from game.rules.carry.hand import carry_gestures
from game.rules.drive.hand import Control, DriveHand
from game.screens.words import ACTION_WORDS
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Button, Label
from game.ui.window import Window
from myosphere_core.actions import Action
from myosphere_core.gestures import gesture_title
from myosphere_core.level_kinds import LEVEL_KIND_TITLES, LevelKind

_CONTROL_WORDS: dict[Control, str] = {
    "go": "↑ Go",
    "left": "← Left",
    "right": "Right →",
    "jump": "Jump",
    "shrink": "Shrink",
    "grow": "Grow",
    "back": "↓ Back",
}
_PAGE = 5  # A page has this many gestures, side by side.
_ROWS: dict[LevelKind, float] = {"guided": -28, "drive": -104, "carry": -172}  # Each kind's row is at this height.


class ActionsScreen(Screen):
    """A table with a column for each gesture. Guided's action can be changed, unless the plan has set it.

    Drive's controls follow from the actions, so its row changes with them.
    """

    def __init__(self, window: Window, session: Session, done: Callback) -> None:
        super().__init__(window, "What does each move do?")
        self._back = done
        self._preferences, self._mapping, self._arm = session.preferences, session.full_mapping(), session.patient.arm
        self._choices: dict[str, Button] = {}
        self._controls: dict[str, Label] = {}
        closing, opening = carry_gestures(self._mapping)
        columns = min(len(self._mapping), _PAGE)
        left = 76 - columns * 106
        for kind, y in _ROWS.items():
            Label(self.root, LEVEL_KIND_TITLES[kind], left - 82, y, colour=theme.ACCENT, bold=True, width=140)
        self._pages = [self.root.attach_new_node("page") for _ in range(0, len(self._mapping), _PAGE)]
        for index, (gesture, action) in enumerate(self._mapping.items()):
            page, x = self._pages[index // _PAGE], left + 106 + index % _PAGE * 212
            box(page, x, 14, 202, 450, theme.PANEL)
            self.hand(self._arm, x, 152, 160, gesture, page)
            Label(page, gesture_title(gesture), x, 44, theme.SMALL, bold=True, width=190)
            if session.plan.gestures:
                Label(page, ACTION_WORDS[action], x, _ROWS["guided"], width=186)
            else:
                step = partial(self._step, gesture)
                self._choices[gesture] = self.button(
                    ACTION_WORDS[action], step, x, _ROWS["guided"], 180, 58, parent=page
                )
            self._controls[gesture] = Label(page, "", x, _ROWS["drive"], width=186)
            carries = "Pick up" if gesture == closing else "Drop" if gesture == opening else "–"
            Label(page, carries, x, _ROWS["carry"], width=186)
        if not opening:
            Label(self.root, "In Carry, relax to drop.", -410, -272, theme.SMALL, theme.SOFT_TEXT, width=400)
        if len(self._pages) > 1:
            self.button("More moves", self._turn_page, 400, -272, icon="▶")
        self.button("Done", done, 0, -272, icon="✔", primary=True)
        for page in self._pages[1:]:
            page.hide()
        self._show_controls()

    def _turn_page(self) -> None:
        self._pages[0].hide()
        self._pages.append(self._pages.pop(0))
        self._pages[0].show()

    def _step(self, gesture: str) -> None:
        actions: list[Action] = list(ACTION_WORDS)
        self._mapping[gesture] = actions[(actions.index(self._mapping[gesture]) + 1) % len(actions)]
        self._preferences.actions = self._preferences.actions | self._mapping
        self._choices[gesture].label.set(ACTION_WORDS[self._mapping[gesture]])
        self._show_controls()

    def _show_controls(self) -> None:
        for gesture, control in DriveHand(self._mapping, self._arm).controls.items():
            self._controls[gesture].set(_CONTROL_WORDS[control])
