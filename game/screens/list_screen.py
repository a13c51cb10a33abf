"""A list to choose from, a page at a time."""

from collections.abc import Sequence

from game.ui.screen import Callback, Screen
from game.ui.window import Window

_PAGE = 6  # A page shows this many entries.


class ListScreen(Screen):
    def __init__(
        self, window: Window, title: str, entries: Sequence[tuple[str, Callback]], back: Callback | None = None
    ) -> None:
        super().__init__(window, title, back)
        self._page = 0
        self._tiles = []
        for index, (words, action) in enumerate(entries):
            row, column = divmod(index % _PAGE, 2)
            x = 0 if len(entries) == 1 else (column - 0.5) * 500
            y = 42 - (row - (min(len(entries), _PAGE) - 1) // 2 / 2) * 124
            self._tiles.append(self.button(words, action, x, y, 476, 100))
        if len(entries) > _PAGE:
            self.button("", self._turn_page, 566 * self.side, 42, 100, 348, icon="▶")
        self._show_page()

    def _turn_page(self) -> None:
        self._page = self._page + 1 if (self._page + 1) * _PAGE < len(self._tiles) else 0
        self._show_page()

    def _show_page(self) -> None:
        for index, tile in enumerate(self._tiles):
            tile.set_visible(index // _PAGE == self._page)
