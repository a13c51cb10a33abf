"""The demo, in which a scripted player calibrates and plays through EMG alone. Start reading at `script.py`."""
