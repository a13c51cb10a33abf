"""After a round."""

from game.session.play import Play
from game.session.sitting import Sitting
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window


class ResultsScreen(Screen):
    def __init__(self, window: Window, sitting: Sitting, play: Play, again: Callback, home: Callback) -> None:
        super().__init__(window, "Well done!" if play.round.finished else "Good work")
        minutes, seconds = divmod(round(play.round.time), 60)
        figures = (("Moves", play.repetitions), ("Time", f"{minutes}:{seconds:02}"), ("Falls", play.round.falls))
        for index, (name, value) in enumerate(figures):
            x = (index - 1) * 370
            box(self.root, x, 40, 340, 280, theme.PANEL)
            Label(self.root, str(value), x, 76, 104, theme.ACCENT, bold=True, width=300)
            Label(self.root, name, x, -40, theme.LARGE)
        if sitting.stream.source.kind != "armband" or sitting.is_guest:
            how = "as a guest" if sitting.is_guest else "without the band"
            Label(self.root, f"Played {how}. This is not counted as therapy.", 0, -160, colour=theme.SOFT_TEXT)
        self.button("Play again", again, -200, -270, 360, icon="▶", primary=True)
        self.button("Home", home, 200, -270, 360, icon="⌂")
