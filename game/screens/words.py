"""Easy words for things that several screens show."""

from clinic import Plan
from myosphere_core.actions import Action

ACTION_WORDS: dict[Action, str] = {
    "jump": "Jump",
    "accelerate": "Go fast",
    "shrink": "Shrink",
    "grow": "Grow",
    "reverse": "Go back",
}


def dose_words(done: int, plan: Plan) -> str:
    return f"{done} of {plan.dose} {'moves' if plan.dose_unit == 'repetitions' else 'minutes'}"


def streak_words(days: int) -> str:
    return "1 day" if days == 1 else f"{days} days in a row"
