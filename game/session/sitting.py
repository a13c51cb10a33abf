"""One patient at the computer: their signal, their calibration and their log."""

from clinic import Patient, SessionLog, Store
from game.levels import Level
from game.session.mapping import GestureMap, default_map
from game.session.play import Play
from game.session.preferences import Preferences
from recognizer.calibration import Calibration, CalibrationStore
from recognizer.choice import stored_recognizer
from recognizer.live import GestureStream, Recognizer
from recognizer.published.catalogue import PERSONAL, is_network
from recognizer.sources import ArmSource


class Sitting:
    """`model` names the recognizer: the personal one, a published one, or a network that needs no calibration."""

    def __init__(self, store: Store, patient: Patient, stream: GestureStream, model: str = PERSONAL) -> None:
        self.store, self.patient, self.stream, self.model = store, patient, stream, model
        self.folder = store.patient_folder(patient)
        self.calibrations = CalibrationStore(self.folder, stream.source.kind)
        self.preferences = Preferences.load(self.folder)
        self.warmed_up = False
        self._session: SessionLog | None = None
        self._play: Play | None = None
        stream.use(None)

    @property
    def arm(self) -> ArmSource | None:
        """The arm that keys or a script drive, where there is no armband."""
        return self.stream.source if isinstance(self.stream.source, ArmSource) else None

    @property
    def is_guest(self) -> bool:
        return is_network(self.model)

    @property
    def mapping(self) -> GestureMap:
        return default_map(self.stream.gestures)

    def use(self, calibration: Calibration) -> None:
        self.stream.use(Recognizer(calibration, self.preferences.caution))

    def load(self) -> None:
        """Start recognizing, with the stored calibration."""
        self.stream.use(stored_recognizer(self.calibrations, self.model, self.preferences.caution))

    def play(self, level: Level) -> Play:
        if self._session is None:
            self._session = self.store.start_session(self.patient, self.stream.source.kind, guest=self.is_guest)
        self._play = Play(self.stream, level, self.mapping, self._session)
        return self._play

    def end(self) -> None:
        if self._play:
            self._play.end()
            self._play = None
        if self._session:
            self._session.end()
            self._session = None
