"""Decides which screen comes next. Screens only call the callbacks that a navigator gives them.

Start with `GameNavigator` in `game.py`, which leads from the list of players to the home screen, and hands over to the
navigators in `wizard.py`, `warm_up.py`, `playing.py` and `therapist.py`.

A new plan is offered in `GameNavigator._offer_plan_then_home`, and confirmed by `Session.confirm_plan`.
"""
