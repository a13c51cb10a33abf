"""Training the networks that are shipped: the live recognizer's, and the guest."""

from recognizer.training.live import train_live

__all__ = ["train_live"]
