"""Armband samples in, gestures out.

The package root holds the plain types. The work is in `sources`, `recordings`, `calibration` and `live`.
"""

from myosphere_core.errors import UserError
from myosphere_core.gestures import BUILT_IN_GESTURES, REST, GestureEvent
from recognizer.recording import Recording

__all__ = ["BUILT_IN_GESTURES", "REST", "GestureEvent", "Recording", "UserError"]
