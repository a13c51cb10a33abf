"""Calibrations on disk. Only raw recordings are kept, so that any later model can be fitted from them."""

import uuid
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from recognizer.calibration.model import Calibration
from recognizer.errors import UserError
from recognizer.recording import Recording
from recognizer.recordings import read_recording, write_recording
from recognizer.sources.contract import SourceKind
from recognizer.textfile import read_text, write_atomically

VERSION = 1


class Sitting(BaseModel):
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

    def save(self, recording: Recording, gestures: Sequence[str]) -> None:
        """Make this the calibration in use. Earlier recordings stay."""
        sittings = self._sittings()
        made = datetime.now(UTC)
        file = f"{made:%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:6]}.csv.gz"
        write_recording(recording, self._folder / file)
        sittings.append(Sitting(file=file, made=made, gestures=list(gestures), rate=recording.rate))
        write_atomically(self._index, _Index(version=VERSION, sittings=sittings).model_dump_json(indent=1).encode())

    def load(self) -> Calibration:
        sittings = self._sittings()
        if not sittings:
            raise UserError("This patient has no calibration yet. Calibrate first.")
        newest = sittings[-1]
        return Calibration.fit(read_recording(self._folder / newest.file, newest.rate), newest.gestures)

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
