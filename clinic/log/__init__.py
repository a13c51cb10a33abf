"""The log: the SQLite database of sessions, rounds and repetitions.

Start with `records.py` for what it holds and `schema.py` for its tables. `database.py` opens it, and `writing` adds
play to it.
"""
