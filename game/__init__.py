"""The game: rules and physics that need no window, and the screens that draw them.

Where to look:

- A repetition is counted in `session/repetitions.py`, and added to the log by `Play._count_repetition`.
- A plan is confirmed in `Session.confirm_plan` (`session/session.py`).
- The game stops the glove in `GloveSession.stop`.
- An obstacle is passed or missed in `rules/obstacle_base.py`.

`rules` plays one round, and `levels` reads the level files. `session` joins the rules to a patient's gestures, plan and
log. `screens` shows all this with the help of `ui`, `scene`, `hand` and `sound`, and `navigation` decides which screen
comes next. `system` deals with the operating system.
"""

__all__: list[str] = []
