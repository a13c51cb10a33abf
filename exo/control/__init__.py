"""Decides what each finger should do next. Nothing here touches a device, a thread or a clock.

Start at `modes.py`. A mode turns a gesture into goals (`gestures.py`) and follows the movement (`attempt.py`). A finger
that needs help gets a driver (`drivers.py`), and `guard.py` checks every command before it is sent.
"""
