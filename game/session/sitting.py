"""One patient at the computer: their signal, their calibration and their log."""

from clinic import Patient, SessionLog, Store
from game.levels import Level
from game.session.mapping import GestureMap, default_map
from game.session.play import Play
from recognizer.calibration import Calibration, CalibrationStore
from recognizer.live import GestureStream, Recognizer
from recognizer.sources import ArmSource


class Sitting:
    def __init__(self, store: Store, patient: Patient, stream: GestureStream) -> None:
        self.store, self.patient, self.stream = store, patient, stream
        self.calibrations = CalibrationStore(store.patient_folder(patient), stream.source.kind)
        self._session: SessionLog | None = None
        stream.use(None)

    @property
    def arm(self) -> ArmSource | None:
        """The arm that keys or a script drive, where there is no armband."""
        return self.stream.source if isinstance(self.stream.source, ArmSource) else None

    @property
    def mapping(self) -> GestureMap:
        return default_map(self.stream.gestures)

    def use(self, calibration: Calibration | None) -> None:
        self.stream.use(Recognizer(calibration) if calibration else None)

    def play(self, level: Level) -> Play:
        self._session = self._session or self.store.start_session(self.patient, self.stream.source.kind)
        return Play(self.stream, level, self.mapping, self._session)

    def end(self) -> None:
        if self._session:
            self._session.end()
            self._session = None
