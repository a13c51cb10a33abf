"""A patient's home screen."""

from game.session.sitting import Sitting
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import disc
from game.ui.window import Window


class HomeScreen(Screen):
    def __init__(
        self, window: Window, sitting: Sitting, play: Callback, calibrate: Callback, settings: Callback, leave: Callback
    ) -> None:
        super().__init__(window, f"Hello, {sitting.patient.name}")
        disc(self.root, -320, -40, 230, theme.PANEL)
        self.hand(sitting.patient.arm, -320, -40, 340, "thumb_up")
        self.button("Play", play, 270, 156, 500, 120, icon="▶", primary=True)
        self.button("Set up my moves", calibrate, 270, 32, 500, icon="✚")
        self.button("Settings", settings, 270, -72, 500, icon="⚙")
        self.button("Change player", leave, 270, -176, 500, icon="↻")
        self.button("Close", window.quit, 270, -280, 500, icon="✕")
