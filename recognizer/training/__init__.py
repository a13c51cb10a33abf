"""Training the live recognizer's network."""

from recognizer.training.recipe import train_live

__all__ = ["train_live"]
