"""Tells ten finger movements apart, a whole trial at a time, for the stimulation bench."""

from recognizer.fingers.evaluation import evaluate
from recognizer.fingers.models import BEST, MODELS, PAPER, fit
from recognizer.fingers.trials import MOVEMENTS, Trials, read_person, simulated_person, split

__all__ = [
    "BEST",
    "MODELS",
    "MOVEMENTS",
    "PAPER",
    "Trials",
    "evaluate",
    "fit",
    "read_person",
    "simulated_person",
    "split",
]
