"""Logging play so that it is not lost to a killed process, a busy log or a full disk.

Start with `writers.py`, which the game calls. Each call becomes an entry (`entries.py`), which `buffered_writer.py`
writes first to a plain file (`journal.py`) and then to the log.
"""
