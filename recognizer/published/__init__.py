"""The published models, to compare the product with and to play with."""

from recognizer.published.catalogue import MODEL_NAMES, streaming_recognizer

__all__ = ["MODEL_NAMES", "streaming_recognizer"]
