"""A patient's session without its screens: gestures come in, and rounds are played and logged.

Start with `Session` in `session.py`, which holds the patient, their plan and their log, and starts each round as a
`Play` (`play.py`).

- A repetition is counted by `RepetitionCounter.observe` (`repetitions.py`). `Play._count_repetition` logs it, and
  `Progress` adds it to the day's dose.
- A plan is confirmed by `Session.confirm_plan`, when the patient presses "Use it".
- The glove is stopped by `GloveSession.stop`, and for a pause by `GloveSession.suspend`.

This file imports nothing, because `myosphere recognize` needs `preferences.py` and must start quickly.
"""
