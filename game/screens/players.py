"""Who is playing?"""

from collections.abc import Callable, Sequence
from functools import partial

from clinic import Patient
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import disc
from game.ui.widgets import Button, Label
from game.ui.window import Window

_PAGE = 6


class PlayersScreen(Screen):
    def __init__(
        self,
        window: Window,
        patients: Sequence[Patient],
        choose: Callable[[Patient], object],
        add: Callback,
        try_keys: Callback,
        guest: Callback,
    ) -> None:
        super().__init__(window, "Who is playing?" if patients else "")
        self._tiles: list[Button] = []
        self._page = 0
        for index, patient in enumerate(patients):
            row, column = divmod(index % _PAGE, 2)
            x = 0 if len(patients) == 1 else (column - 0.5) * 480
            self._tiles.append(
                self.button(
                    patient.name,
                    partial(choose, patient),
                    x,
                    42 - (row - (min(len(patients), _PAGE) - 1) // 2 / 2) * 118,
                    450,
                    92,
                )
            )
        if len(patients) > _PAGE:
            self.button("", self._turn_page, 550, 42, 110, 328, icon="▶")
        if not patients:
            self._welcome()
        self.button("New player", add, -440, -260, 320, icon="✚", primary=not patients)
        self.button("Try with keys", try_keys, -85, -260, 340, icon="⌨")
        self.button("Guest", guest, 230, -260, 240, icon="☺")
        self.button("Close", window.quit, 490, -260, 230, icon="✕")
        self._show_page()

    def _welcome(self) -> None:
        disc(self.root, -330, 70, 200, theme.PANEL)
        self.hand("right", -330, 70, 300, "open")
        Label(self.root, "Myosphere", -70, 120, 88, bold=True, align="left")
        Label(
            self.root, "Move your hand.\nRoll the ball.", -66, -10, theme.LARGE, theme.SOFT_TEXT, align="left", lines=2
        )

    def _turn_page(self) -> None:
        self._page = self._page + 1 if (self._page + 1) * _PAGE < len(self._tiles) else 0
        self._show_page()

    def _show_page(self) -> None:
        for index, tile in enumerate(self._tiles):
            tile.set_visible(index // _PAGE == self._page)
