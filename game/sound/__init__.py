"""Sound cues and quiet music, all synthesised. Import this package before a window opens (see `device`)."""

from game.sound.cues import Cue
from game.sound.playback import Sounds

__all__ = ["Cue", "Sounds"]
