"""The running recognizer: one stream of gestures, with any number of subscribers.

Start reading at `recognizer`, which turns samples into events, and then `stream`, which runs it on a source. `arrivals`
watches the link, `guard` the signal and `fit_watch` the calibration's fit; `faults` has the words for what they find.
"""

from recognizer.live.recognizer import Recognizer
from recognizer.live.stream import GestureStream

__all__ = ["GestureStream", "Recognizer"]
