"""Runs one of the doctor's checks, and collects the facts and faults that it yields."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from myosphere_core.errors import UserError

_REINSTALL = "Install Myosphere again; its data stays."

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class DoctorFault:
    """Something that a check found wrong. It cannot be made without a remedy."""

    cause: str
    remedy: str

    def __post_init__(self) -> None:
        if not (self.cause.strip() and self.remedy.strip()):
            raise ValueError("a fault needs a cause and a remedy")


Check = Callable[[], Iterable[str | DoctorFault]]
"""A check yields plain facts as strings, and faults."""


@dataclass(frozen=True)
class CheckResult:
    facts: list[str]
    faults: list[DoctorFault]

    @property
    def ok(self) -> bool:
        return not self.faults

    @property
    def detail(self) -> str:
        return " ".join([*self.facts, *(f"{each.cause} {each.remedy}" for each in self.faults)])


def run_check(check: Check) -> CheckResult:
    """Run a check. If the check raises an error, that becomes a fault, so that the other checks still run."""
    found = CheckResult([], [])
    try:
        for each in check():
            found.faults.append(each) if isinstance(each, DoctorFault) else found.facts.append(each)
    except UserError as error:
        found.faults.append(fault_from_error(error))
    except Exception as error:  # noqa: BLE001 - it is logged
        _log.exception("A check could not be finished.")
        found.faults.append(DoctorFault(f"It could not be checked ({type(error).__name__}).", _REINSTALL))
    return found


def fault_from_error(error: UserError, about: str = "") -> DoctorFault:
    """Split the message of `error` into a cause, which gets the prefix `about`, and a remedy, its last sentence."""
    cause, stop, remedy = " ".join(str(error).split()).rpartition(". ")
    return DoctorFault(f"{about}{cause if stop else 'It does not work'}.", remedy)
