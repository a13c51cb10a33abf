"""The screen for typing a name, with the keyboard or with buttons."""

from collections.abc import Callable
from functools import partial

from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window
from myosphere_core.errors import UserError

_LONGEST = 40  # A name has at most this many characters.
_ROWS = ("ABCDEFGHIJ", "KLMNOPQRST", "UVWXYZ")


class NameScreen(Screen):
    """Asks for a name and passes it to `accept`. If that raises a `UserError`, it is shown under the name."""

    def __init__(self, window: Window, question: str, accept: Callable[[str], object], back: Callback) -> None:
        super().__init__(window, question, back)
        self._accept = accept
        self._name = ""
        box(self.root, 0, 180, 820, 92, theme.TEXT)
        self._shown = Label(self.root, "", 0, 180, theme.TITLE, theme.NIGHT, bold=True, width=780)
        self._error = Label(self.root, "", 0, 106, theme.SMALL, theme.WARNING)
        for row, letters in enumerate(_ROWS):
            for column, letter in enumerate(letters):
                self.button(letter, partial(self._pick, letter), (column - 4.5) * 102, 36 - row * 92, 86, 76)
        self.button("Space", partial(self.typed, " "), 204, -148, 188, 76)
        self.button("", partial(self.key_down, "backspace"), 408, -148, 188, 76, icon="⌫")
        self._done = self.button("Done", self._finish, 0, -270, icon="✔", primary=True)
        self._set("")

    def typed(self, letter: str) -> None:
        if letter.isprintable() and len(self._name) < _LONGEST:
            self._set((self._name + letter).lstrip())

    def key_down(self, key: str) -> None:
        if key == "backspace":
            self._set(self._name[:-1])
        elif key != "space":
            super().key_down(key)

    def _pick(self, letter: str) -> None:
        self.typed(letter if self._name[-1:] in ("", " ") else letter.lower())

    def _set(self, name: str) -> None:
        self._name = name
        self._shown.set(name + "_")
        self._error.set("")

    def _finish(self) -> None:
        if not self._name.strip():
            self._error.set("Type a name first.")
            return
        try:
            self._accept(self._name.strip())
        except UserError as error:
            self._error.set(str(error))
