"""Recordings on disk: one reader for every layout, and a writer for our own CSV."""

from recognizer.recordings.reader import read_recording
from recognizer.recordings.writer import write_recording

__all__ = ["read_recording", "write_recording"]
