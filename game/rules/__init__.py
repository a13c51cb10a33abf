"""The rules and physics of a round. They need no window, and the same commands always give the same round.

Start with `round.py`. A `Round` lays a `Level` out as a `Course`, smooths the commands with `Controls`, and lets the
next `Obstacle` decide what is a pass or a miss. Repetitions are not counted here, but in `game.session.repetitions`.
"""
