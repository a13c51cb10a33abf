"""Gesture names, and the event that carries them to the game, the glove and the log."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from myosphere_core.errors import UserError

REST = "rest"

# These are the words that the screens show. They describe the hand as it is held with the thumb on top.
_TITLES = {
    REST: "Relax",
    "fist": "Make a fist",
    "open": "Open hand",
    "flexion": "Wrist in",
    "extension": "Wrist out",
    "radial": "Wrist up",
    "ulnar": "Wrist down",
    "tap": "Tap fingers",
    "victory": "Two fingers",
    "pinch": "Pinch",
    "grip": "Hold a cup",
    "thumb_up": "Thumb up",
    "middle_pinch": "Middle pinch",
    "ring_pinch": "Ring pinch",
    "little_pinch": "Little pinch",
}

BUILT_IN_GESTURES = tuple(_TITLES)
DEFAULT_GESTURES = ("fist", "extension", "flexion", "radial", "ulnar")
MAX_GESTURES = 10
MAX_NAME_LENGTH = 60

# This matches control characters, and the invisible characters that come with pasted text.
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")


def gesture_title(gesture: str) -> str:
    """Return the easy words that the screens use for a gesture. An invented gesture keeps its own name."""
    return _TITLES.get(gesture, gesture)


def gesture_name(text: str) -> str:
    """Turn a typed name into its stored form. Built-in names match in any case; invented ones stay as typed."""
    name = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".").replace(" ", "_").replace("-", "_")
    return plain if plain in _TITLES else name


def require_new_name(name: str, taken: Iterable[str]) -> None:
    """Refuse a name that could not be read back from a recording as a gesture of its own."""
    if len(name) > MAX_NAME_LENGTH:
        raise UserError(f"A move's name can have {MAX_NAME_LENGTH} letters at most. Choose a shorter one.")
    for other in (REST, *taken):
        if other.casefold() == name.casefold():
            raise UserError(f"That name is taken ({other}). Choose another.")


@dataclass(frozen=True, slots=True)
class GestureEvent:
    """The command in force at one moment. The recognizer issues one every 20 ms.

    `time` is in seconds, counted in samples, and belongs to the newest sample used. `strength` is 0 at
    rest and 1 for the person's own effort at calibration; it can exceed 1. `confidence` is from 0 to 1.
    """

    time: float
    gesture: str
    strength: float
    confidence: float
