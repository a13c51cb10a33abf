"""Between the game and the therapist: sending the log, taking a plan, and opening the therapist's pages."""

import webbrowser
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import platformdirs

from clinic import Patient, Store
from clinic.handover import import_plan_file, write_log_file
from clinic.handover.finding import find_plan_files
from clinic.handover.shared import FolderAwayError, SharedFolder
from game.screens.choices import ListScreen
from game.screens.message import MessageScreen, Patience, WaitScreen, attempt, explain
from game.session.catalogue import level_titles
from game.session.sending import Sender
from game.session.session import Session
from game.ui.screen import Callback
from game.ui.window import Window
from myosphere_core.errors import UserError

if TYPE_CHECKING:
    from clinic.web.server import ClinicServer

T = TypeVar("T")

_COLLECTING_S, _ASKED_FOR_S = 4.0, 20.0


def outbox() -> Path:
    """Where a person will find a file again."""
    places = platformdirs.user_desktop_path(), platformdirs.user_documents_path()
    return next((place for place in places if place.is_dir()), Path.home())


class TherapistFlow:
    def __init__(self, window: Window, store: Store) -> None:
        self._window, self._store = window, store
        self.sender = Sender(store)
        self._server: ClinicServer | None = None
        self._told: set[str] = set()

    def show(self, sitting: Session, home: Callback) -> None:
        again = partial(self.show, sitting, home)
        entries: list[tuple[str, Callback]] = [
            ("✉ Send to therapist", partial(self._send, sitting.patient, home)),
            ("⇩ Open a new plan", partial(self._choose_plan, sitting.patient, home, again)),
            ("☰ Therapist's pages", partial(self.open_pages, again)),
        ]
        if SharedFolder(self._store).path:
            words = "✔ Send by itself: On" if sitting.preferences.send_by_itself else "Send by itself: Off"
            entries.append((words, partial(self._toggle_sending, sitting, again)))
        self._window.show(ListScreen(self._window, "Your therapist", entries, home))

    def open_pages(self, back: Callback) -> None:
        def start() -> None:
            from clinic.web.server import ClinicServer

            self._server = self._server or ClinicServer(self._store.folder, partial(level_titles, self._store.folder))
            if not webbrowser.open(self._server.url):
                raise UserError(f"No browser would open. Go to this address yourself:\n{self._server.url}")

        message = "They are open in your browser.\nThey close when the game does."
        opened = partial(self._tell, "Therapist's pages", message, back)
        # A browser that is named in $BROWSER is waited for until it closes.
        attempt(self._window, start, opened, back, Patience(_ASKED_FOR_S, opened))

    def open_plan(self, file: Path, patient: Patient | None, then: Callback) -> None:
        """The plan then waits for the patient's home screen, which asks them to confirm it."""

        def opened(owner: Patient) -> None:
            if self._store.plans.waiting(owner):
                then()
            else:
                self._tell("Nothing new", "You have this plan already, or a newer one.", then)

        def read() -> Patient:
            return import_plan_file(self._store, file, patient).patient

        self._on_a_drive(read, opened, then)

    def collect_plans(self, then: Callback) -> None:
        """From the shared folder. A refused plan is explained once; a folder that is away or hangs is no news."""

        def collected(results: Sequence[object]) -> None:
            refusals = (each for each in results if isinstance(each, UserError) and str(each) not in self._told)
            if refusal := next((each for each in refusals if not isinstance(each, FolderAwayError)), None):
                self._told.add(str(refusal))
                explain(self._window, refusal, then)
            else:
                then()

        if (shared := SharedFolder(self._store)).path:
            patience = Patience(_COLLECTING_S, then)
            screen = WaitScreen(self._window, shared.collect_plans, collected, lambda e: collected([e]), patience)
            self._window.show(screen)
        else:
            then()

    def close(self) -> None:
        if self._server:
            self._server.stop()
            self._server = None
        self.sender.close()

    def _send(self, patient: Patient, home: Callback) -> None:
        def write() -> str:
            if SharedFolder(self._store).path:
                self.sender.send(patient)
                return "It is in the folder that you share with your therapist."
            file = write_log_file(self._store, patient, outbox())
            return f"Give this file to your therapist:\n{file.name}\n\nIt is in the folder “{file.parent.name}”."

        self._on_a_drive(write, partial(self._tell, "Ready", then=home), home)

    def _choose_plan(self, patient: Patient, home: Callback, back: Callback) -> None:
        def choose(files: list[Path]) -> None:
            entries = [(file.stem, partial(self.open_plan, file, patient, home)) for file in files]
            if entries:
                self._window.show(ListScreen(self._window, "Which file?", entries, back))
            else:
                self._tell("No plan found", "Save your therapist's file in Downloads,\nor plug in their stick.", back)

        self._on_a_drive(find_plan_files, choose, back)

    def _on_a_drive(self, work: Callable[[], T], done: Callable[[T], object], back: Callback) -> None:
        failed = partial(explain, self._window, proceed=back)
        no_answer = partial(failed, UserError("A drive or folder does not answer.\nTry again later."))
        self._window.show(WaitScreen(self._window, work, done, failed, Patience(_ASKED_FOR_S, no_answer)))

    def _toggle_sending(self, sitting: Session, again: Callback) -> None:
        sitting.refresh()
        sitting.preferences.send_by_itself = not sitting.preferences.send_by_itself
        attempt(self._window, partial(sitting.preferences.save, sitting.folder), again, again)

    def _tell(self, title: str, message: str, then: Callback) -> None:
        self._window.show(MessageScreen(self._window, title, message, ("✔", "OK", then)))
