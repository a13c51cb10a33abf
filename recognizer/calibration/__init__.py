"""Fits the recognizer to one person, and keeps the recordings that it is fitted on.

Start reading at `model`, which holds `Calibration`, and then `store`. `cues` makes a cued recording, `wizard` and
`review` make a new calibration from one, and `warm_up` judges a later one. `channels` and `quality` describe the
signal.
"""

from recognizer.calibration.model import Calibration
from recognizer.calibration.store import CalibrationStore

__all__ = ["Calibration", "CalibrationStore"]
