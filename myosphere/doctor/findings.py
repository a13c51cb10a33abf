"""What a check can find. There is no way to state a problem without its remedy."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from myosphere_core.errors import UserError

REINSTALL = "Install Myosphere again; its data stays."

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Problem:
    cause: str
    remedy: str

    def __post_init__(self) -> None:
        if not (self.cause.strip() and self.remedy.strip()):
            raise ValueError("a problem needs a cause and a remedy")


Check = Callable[[], Iterable[str | Problem]]
"""Gives plain facts, and problems."""


@dataclass(frozen=True)
class Findings:
    facts: list[str]
    problems: list[Problem]

    @property
    def ok(self) -> bool:
        return not self.problems

    @property
    def detail(self) -> str:
        return " ".join([*self.facts, *(f"{each.cause} {each.remedy}" for each in self.problems)])


def examine(check: Check) -> Findings:
    """A check that breaks is a problem too, and does not stop the others."""
    found = Findings([], [])
    try:
        for each in check():
            found.problems.append(each) if isinstance(each, Problem) else found.facts.append(each)
    except UserError as error:
        found.problems.append(refusal(error))
    except Exception as error:  # noqa: BLE001 - it is logged
        _log.exception("A check could not be finished.")
        found.problems.append(Problem(f"It could not be checked ({type(error).__name__}).", REINSTALL))
    return found


def refusal(error: UserError, about: str = "") -> Problem:
    """A UserError ends with its remedy."""
    cause, stop, remedy = " ".join(str(error).split()).rpartition(". ")
    return Problem(f"{about}{cause if stop else 'It does not work'}.", remedy)
