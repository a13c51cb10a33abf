"""Opening the game's data and armband, for one game at a time."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path

from clinic import Store
from clinic.handover import import_plan_file
from clinic.log.faults import StorageError
from clinic.log.folder import lock, make_private
from game.navigation.game import GameNavigator
from game.navigation.recovery import play_through_damage
from game.screens.message import PartingScreen
from game.ui.window import Window
from myosphere.crashes import noting_crashes
from myosphere.data_folder import data_folder, open_store
from myosphere.glove.provider import ExoGloveProvider
from myosphere.shortcuts.making import has_shortcut, make_shortcuts
from myosphere_core.errors import UserError
from recognizer.live import GestureStream
from recognizer.sources import Source


class AlreadyOpenError(UserError):
    def __init__(self) -> None:
        super().__init__("Myosphere is already open. Use its other window, or close that first.")


def launch_game(window: Window, source: Source, model: str, gloves: ExoGloveProvider, plan: Path | None) -> None:
    def play(store: Store) -> None:
        add_icon = None if has_shortcut() else partial(make_shortcuts, clinic=False)
        with GestureStream(source) as stream:
            GameNavigator(window, store, stream, model=model, gloves=gloves, add_icon=add_icon).run(plan)

    try:
        with only_game():
            play_through_damage(window, data_folder(), play)
    except AlreadyOpenError:
        advice = _keep(plan) if plan else "Use its other window."
        window.show(PartingScreen(window, "Myosphere is already open", advice))
        window.run()
        raise


@contextmanager
def only_game() -> Iterator[None]:
    """Two games would share one armband and one glove. The system frees the lock however the program ends."""
    with ExitStack() as stack:
        try:
            make_private(data_folder())
            stack.enter_context(closing(lock(data_folder() / "game.lock", alone=True, timeout_s=1)))
            stack.enter_context(noting_crashes(data_folder() / "crash.trace"))
        except StorageError as error:  # Any other cause is explained when the log is opened.
            if error.cause == "busy":
                raise AlreadyOpenError from None
        yield


def _keep(plan: Path) -> str:
    try:
        with open_store() as store:
            import_plan_file(store, plan, None)
    except UserError as error:
        return str(error)
    return "Your new plan is saved.\nYou will see it when you next start the game."
