"""Recordings on disk: one reader for every layout, and a writer for our own CSV.

Start reading at `reader`. For a text file it calls `delimited`, which has `table` parse the rows (with `heading` and
`cells`), `columns` tell which column is which, and `signal` check the numbers.
"""

from recognizer.recordings.reader import read_recording
from recognizer.recordings.writer import write_recording

__all__ = ["read_recording", "write_recording"]
