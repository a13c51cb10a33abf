"""Shortcuts on the desktop and in the system's menu, so that nobody needs a terminal.

Start reading at `manager.py`. It leaves what differs between systems to `linux.py`, `macos.py` and `windows.py`.
"""
