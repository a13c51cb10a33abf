"""Gestures in, hand movement out."""

from exo.glove import Glove, open_glove
from myosphere_core.glove import GloveState, Movement, Prescription

__all__ = ["Glove", "GloveState", "Movement", "Prescription", "open_glove"]
