"""The rules and physics of a round. They need no window, and the same commands always give the same round.

Start with `round.py`, which says what every round offers. The three kinds of level have their rules in `guided`,
`drive` and `carry`. Repetitions are not counted here, but in `game.session.repetitions`.
"""
