"""Fitting the recognizer to one person, and keeping the result."""

from recognizer.calibration.model import Calibration
from recognizer.calibration.store import CalibrationStore

__all__ = ["Calibration", "CalibrationStore"]
