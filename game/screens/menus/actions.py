"""The screen on which a patient chooses each gesture's action."""

from functools import partial

from game.screens.words import ACTION_WORDS
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window
from myosphere_core.actions import Action
from myosphere_core.gestures import gesture_title


class ActionsScreen(Screen):
    def __init__(self, window: Window, session: Session, done: Callback) -> None:
        super().__init__(window, "What does each move do?")
        self._preferences, self._mapping = session.preferences, session.mapping()
        self._choices = {}
        rows = -(-len(self._mapping) // 5)
        columns, height = -(-len(self._mapping) // rows), 380 if rows == 1 else 226
        for index, (gesture, action) in enumerate(self._mapping.items()):
            row, column = divmod(index, columns)
            x, y = (column - (columns - 1) / 2) * 244, 14 - (row - (rows - 1) / 2) * 236
            box(self.root, x, y, 230, height, theme.PANEL)
            self.hand(session.patient.arm, x, y + 54, min(height - 120, 214), gesture)
            Label(self.root, gesture_title(gesture), x, y + 96 - height / 2, theme.SMALL, bold=True, width=214)
            step = partial(self._step, gesture)
            self._choices[gesture] = self.button(ACTION_WORDS[action], step, x, y + 42 - height / 2, 200, 56)
        self.button("Done", done, 0, -272, icon="✔", primary=True)

    def _step(self, gesture: str) -> None:
        actions: list[Action] = list(ACTION_WORDS)
        self._mapping[gesture] = actions[(actions.index(self._mapping[gesture]) + 1) % len(actions)]
        self._preferences.actions = self._preferences.actions | self._mapping
        self._choices[gesture].label.set(ACTION_WORDS[self._mapping[gesture]])
