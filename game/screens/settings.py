"""A patient's settings."""

from functools import partial

from game.session.preferences import Preferences
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.widgets import Label
from game.ui.window import Window

_CAUTIONS = {"Eager": 0.0, "Quick": 0.25, "Usual": 0.5, "Steady": 0.75, "Careful": 1.0}


class SettingsScreen(Screen):
    def __init__(self, window: Window, preferences: Preferences, done: Callback) -> None:
        super().__init__(window, "Settings", done)
        self._preferences = preferences
        Label(self.root, "How soon does the game take a move?", 0, 130, theme.LARGE)
        self._choices = {
            name: self.button(name, partial(self._choose, caution), (index - 2) * 236, 10, 214)
            for index, (name, caution) in enumerate(_CAUTIONS.items())
        }
        Label(self.root, "Eager is quicker. Careful makes fewer mistakes.", 0, -100, colour=theme.SOFT_TEXT)
        self.button("Done", done, 0, -270, icon="✔", primary=True)
        self._choose(preferences.caution)

    def _choose(self, caution: float) -> None:
        self._preferences.caution = caution
        for name, button in self._choices.items():
            button.label.set(f"✔ {name}" if _CAUTIONS[name] == caution else name)
