"""The screens of `angles record` (`record.py`) and `angles live` (`live.py`)."""
