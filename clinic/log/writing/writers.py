"""Writing a session as it is played. Every call survives a kill once it returns, and none waits for another program."""

import itertools
import json
import math
import uuid
from collections.abc import Iterator, Mapping
from typing import Any, Literal, Protocol, get_args

from clinic.log.clock import Clock, to_columns
from clinic.log.records import Patient, Source
from clinic.log.writing.entries import Entry
from myosphere_core.errors import UserError

_LONGEST_SESSION_S = 7 * 86400.0  # Any longer, and it was the clock that jumped.


class Destination(Protocol):
    """Where entries go: in play, a `Scribe`."""

    @property
    def trouble(self) -> UserError | None: ...

    def write(self, entry: Entry) -> None: ...

    def require_room(self) -> None: ...


class SessionLog:
    """One sitting of one patient. Made by `Store.start_session`."""

    def __init__(
        self,
        scribe: Destination,
        clock: Clock,
        id: str,
        patient: Patient,
        source: Source,
        guest: bool,
        plan_id: str | None,
    ) -> None:
        if source not in get_args(Source):
            raise ValueError(f"unknown source {source!r}")
        self.id = id
        self._scribe, self._clock = scribe, clock
        self._event_numbers = itertools.count(1)
        self._started_utc, offset_s = to_columns(clock())
        who = {"patient": patient.id, "arm": patient.arm, "source": source, "guest": bool(guest), "plan": plan_id}
        self._write("session", **who, utc=self._started_utc, offset_s=offset_s)

    @property
    def trouble(self) -> UserError | None:
        """Why play must stop, such as a full disk. Entries are still taken, so that the round can be closed."""
        return self._scribe.trouble

    def start_round(self, level_id: str, level_title: str) -> "RoundLog":
        """Raises the `trouble`, if it lasts."""
        self._scribe.require_room()
        id, (utc, offset_s) = str(uuid.uuid4()), to_columns(self._clock())
        self._write("round", round=id, level_id=level_id, level_title=level_title, utc=utc, offset_s=offset_s)
        return RoundLog(self._scribe, id, self._event_numbers)

    def add_event(self, kind: str, **detail: object) -> None:
        """Something between rounds, such as a rest."""
        time_s = min(max(0.0, self._clock().timestamp() - self._started_utc), _LONGEST_SESSION_S)
        text = _json(detail)
        self._write("event between rounds", number=next(self._event_numbers), kind=kind, time_s=time_s, detail=text)

    def set_signal_quality(self, co_contraction: float, distinctness: float | None) -> None:
        """From the sitting's warm-up or wizard. Both are ratios from 0 to 1, so they compare between wearings."""
        self._write("quality", co_contraction=_finite(co_contraction), distinctness=_optional(distinctness))

    def end(self) -> None:
        """Only the first call counts."""
        self._write("end", utc=self._clock().timestamp())

    def _write(self, name: str, /, **values: object) -> None:
        self._scribe.write((name, {"session": self.id, **values}))


class RoundLog:
    """One go at a level. Made by `SessionLog.start_round`. Times are seconds of play from its start.

    Until `finish`, it is stored as interrupted, with the falls and duration so far: a kill needs no repair.
    """

    def __init__(self, scribe: Destination, round_id: str, event_numbers: Iterator[int]) -> None:
        self.id = round_id
        self._scribe, self._event_numbers = scribe, event_numbers
        self._repetition_numbers = itertools.count(1)
        self._held: int | None = None
        self._falls = 0

    def add_repetition(
        self,
        gesture: str,
        start_s: float,
        duration_s: float,
        strength: float,
        relax_s: float | None = None,
        *,
        still_held: bool = False,
    ) -> None:
        """One that is `still_held` counts as far as it has come, and the next call brings it up to date."""
        start_s, duration_s = _finite(start_s), _finite(duration_s)
        values = {"start_s": start_s, "duration_s": duration_s, "strength": _finite(strength)}
        rest = {"gesture": gesture, "relax_s": _optional(relax_s), "until_s": start_s + duration_s, "falls": 0}
        number = self._held or next(self._repetition_numbers)
        self._held = number if still_held else None
        self._write("repetition", number=number, **values, **rest)

    def add_event(self, kind: str, time_s: float, **detail: object) -> None:
        values = {"kind": kind, "until_s": _finite(time_s), "detail": _json(detail)}
        self._falls += kind == "fall"
        self._write("event", number=next(self._event_numbers), falls=self._falls, **values)

    def finish(
        self,
        outcome: Literal["finished", "quit"],
        duration_s: float,
        falls: int,
        stars: int = 0,
        score: int = 0,
        difficulty: float | None = None,
    ) -> None:
        """Only the first call counts, so that closing the game cannot turn a finished round into a quit one."""
        if outcome not in ("finished", "quit"):
            raise ValueError(f"unknown outcome {outcome!r}")
        result = {"falls": int(falls), "stars": int(stars), "score": int(score), "difficulty": _optional(difficulty)}
        self._write("finish", outcome=outcome, duration_s=_finite(duration_s), **result)

    def _write(self, name: str, /, **values: object) -> None:
        self._scribe.write((name, {"round": self.id, **values}))


def _json(detail: Mapping[str, object]) -> str:
    return json.dumps(detail, default=_from_numpy, allow_nan=False)


def _finite(value: float) -> float:
    """A plain float: SQLite would store a NumPy one as bytes."""
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be logged")
    return float(value)


def _optional(value: float | None) -> float | None:
    return None if value is None else _finite(value)


def _from_numpy(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"a {type(value).__name__} cannot be logged")
    return value.tolist()
