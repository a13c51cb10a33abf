"""Calibrations on disk. Only raw recordings are kept, so that any later model can be fitted from them."""

import uuid
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from recognizer.calibration.cues import without
from recognizer.calibration.model import Calibration
from recognizer.calibration.quality import SignalQuality, signal_quality
from recognizer.calibration.refit import WarmUpVerdict, judge_warm_up
from recognizer.errors import UserError
from recognizer.recording import Recording
from recognizer.recordings import read_recording, write_recording
from recognizer.sources.contract import SourceKind
from recognizer.textfile import read_text, write_atomically

VERSION = 1
_EARLIER_WARM_UPS = 2


class Sitting(BaseModel):
    kind: Literal["wizard", "warm-up"]
    file: str = Field(pattern=r"^[\w-]+\.csv\.gz$")
    made: datetime
    gestures: list[str] = Field(min_length=1)
    mode: Literal["raw"] = "raw"
    rate: float


class _Versioned(BaseModel):
    version: int


class _Index(_Versioned):
    sittings: list[Sitting]


class CalibrationStore:
    """One patient's calibrations. Each kind of source has its own, so a demo never replaces the real one."""

    def __init__(self, patient_folder: Path, kind: SourceKind = "armband") -> None:
        self._folder = patient_folder / "calibration" / kind
        self._index = self._folder / "index.json"

    def exists(self) -> bool:
        return self._index.exists()

    def gestures(self) -> tuple[str, ...]:
        return tuple(self._since_wizard()[0].gestures)

    def save(self, recording: Recording, gestures: Sequence[str]) -> None:
        """Make this the calibration in use. Earlier recordings stay on disk."""
        self._append("wizard", recording, gestures)

    def refit(self, warm_up: Recording) -> WarmUpVerdict:
        """Update the calibration from a warm-up. A bad one raises a UserError and changes nothing."""
        verdict = judge_warm_up(warm_up, self.wizard_recording(), self.gestures())
        self._append("warm-up", warm_up, verdict.usable)
        return verdict

    def load(self) -> Calibration:
        """Fitted on the newest recording, with the help of the last warm-ups before it and of the wizard's."""
        wizard, *warm_ups = self._since_wizard()
        newest, *earlier = [*map(self._read, warm_ups[::-1][: 1 + _EARLIER_WARM_UPS]), self._read(wizard)]
        return Calibration.fit(newest, wizard.gestures, earlier)

    def wizard_recording(self) -> Recording:
        return self._read(self._since_wizard()[0])

    def asked_gestures(self) -> tuple[str, ...]:
        """All that the wizard recorded, with those that were then left out."""
        wizard = self._since_wizard()[0]
        return read_recording(self._folder / wizard.file, wizard.rate).gestures

    def signal_quality(self, within: timedelta) -> SignalQuality | None:
        """Of the newest recording, if it is that fresh."""
        newest = self._since_wizard()[-1]
        return signal_quality(self._read(newest)) if datetime.now(UTC) - newest.made < within else None

    def newest_recording(self) -> Recording:
        """The newest that has every gesture, for models that cannot use earlier days."""
        return self._read([s for s in self._since_wizard() if len(s.gestures) == len(self.gestures())][-1])

    def _append(self, kind: Literal["wizard", "warm-up"], recording: Recording, gestures: Sequence[str]) -> None:
        sittings = self._sittings()
        made = datetime.now(UTC)
        file = f"{made:%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:6]}.csv.gz"
        write_recording(recording, self._folder / file)
        sittings.append(Sitting(kind=kind, file=file, made=made, gestures=list(gestures), rate=recording.rate))
        write_atomically(self._index, _Index(version=VERSION, sittings=sittings).model_dump_json(indent=1).encode())

    def _read(self, sitting: Sitting) -> Recording:
        recording = read_recording(self._folder / sitting.file, sitting.rate)
        unused = [gesture for gesture in recording.gestures if gesture not in sitting.gestures]
        return without(recording, unused) if unused else recording

    def _since_wizard(self) -> list[Sitting]:
        sittings = self._sittings()
        wizards = [index for index, sitting in enumerate(sittings) if sitting.kind == "wizard"]
        if not wizards:
            raise UserError("This patient has no calibration yet. Make one in the game, or with `myosphere calibrate`.")
        return sittings[wizards[-1] :]

    def _sittings(self) -> list[Sitting]:
        if not self.exists():
            return []
        text = read_text(self._index, 2**24)
        try:
            if _Versioned.model_validate_json(text).version > VERSION:
                raise UserError(f"{self._index} was made by a newer Myosphere. Update Myosphere to use it.")
            return _Index.model_validate_json(text).sittings
        except ValidationError:
            raise UserError(f"{self._index} is damaged. Move it elsewhere, then calibrate again.") from None
