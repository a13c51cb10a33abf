"""Backups of the data folder.

Start with `manager.py`, which lists and makes them. `backup.py` describes one backup, `rotation.py` chooses which old
ones go, and `restoring.py` brings one back.
"""
