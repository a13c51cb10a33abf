"""The running recognizer: one gesture stream with several subscribers."""

from recognizer.live.recognizer import Recognizer
from recognizer.live.stream import GestureStream

__all__ = ["GestureStream", "Recognizer"]
