"""The `angles` commands that open a window."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from myosphere.data_folder import known_patient, open_store
from myosphere.options import AddressOption, GloveOption, PortOption, SourceOption, make_source, require_new_recording
from myosphere_core.errors import UserError

if TYPE_CHECKING:
    from myosphere.research.angles.trackers import Tracker

ArmOption = Annotated[Literal["left", "right"], typer.Option(help="The arm that wears the band.")]
LeapPortOption = Annotated[int, typer.Option(min=1, max=65535, help="The Leap service's port on this computer.")]


def record(
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="Where to save.")],
    arm: ArmOption = "right",
    glove: GloveOption = None,
    leap_port: LeapPortOption = 6437,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
) -> None:
    """Record EMG with finger angles from a Leap Motion, or from a glove's sensors, in two minutes."""
    from game.system.interruptions import uninterrupted
    from game.ui.window import Window
    from myosphere.research.angles.recording import write_angles
    from myosphere.research.angles.screens.record import AngleRecordScreen
    from myosphere.research.angles.trackers import GloveTracker, Leap
    from recognizer.live import GestureStream

    require_new_recording(out)
    with ExitStack() as stack:
        window = stack.enter_context(Window())
        stream = stack.enter_context(GestureStream(make_source(source, port, address)))
        tracker: Tracker = GloveTracker(glove) if glove else Leap(arm, leap_port)
        stack.callback(tracker.close)
        window.show(screen := AngleRecordScreen(window, stream, tracker, arm, window.quit))
        try:
            window.run()
        finally:
            with uninterrupted():
                if (taken := screen.acquisition) and len((recording := taken.recording()).samples):
                    write_angles(recording, out)
                    typer.echo(f"Saved {len(recording.samples)} samples in {out}; {taken.gap_share:.0%} are gaps.")
    if not out.exists():
        raise UserError("Nothing was recorded. Run it again, and press Start.")


def live(
    model: Annotated[Path, typer.Argument(help="A model from `angles train`.")],
    arm: ArmOption = "right",
    leap: Annotated[bool, typer.Option("--leap", help="Also use the Leap's angles. Not with a glove.")] = False,
    glove: GloveOption = None,
    patient: Annotated[str | None, typer.Option(metavar="NAME", help="Whose plan lets the glove follow.")] = None,
    leap_port: LeapPortOption = 6437,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
) -> None:
    """Mirror the predicted fingers with the 3D hand, and let a glove follow them."""
    from game.session.glove_session import GloveSession
    from game.ui.window import Window
    from myosphere.glove.exercise import require_logged
    from myosphere.glove.provider import ExoGloveProvider
    from myosphere.research.angles.predictor import AnglePredictor
    from myosphere.research.angles.screens.live import AngleLiveScreen
    from myosphere.research.angles.trackers import Leap
    from recognizer.live import GestureStream
    from recognizer.live.any_effort import AnyEffort

    if glove and leap:
        raise UserError("With --leap the glove would chase its own movement. Use --glove or --leap, not both.")
    if glove and not patient:
        raise UserError("The glove needs a plan's limits. Add --patient NAME.")
    predictor = AnglePredictor(model)
    with ExitStack() as stack:
        stream = GestureStream(make_source(source, port, address), AnyEffort(makes_do=False))
        following = tracker = None
        if glove and patient:
            store = stack.enter_context(open_store())
            version = store.plans.in_force(found := known_patient(store, patient))
            if not (version and version.plan.glove and version.plan.glove.mode == "follow"):
                raise UserError(
                    f"{found.name}'s plan has no follow mode. Add it in `myosphere clinic`, then accept it."
                )
            device = ExoGloveProvider().open(glove, version.plan, stream.subscribe().take)
            stack.callback(device.close)
            log = store.start_session(found, stream.source.kind, plan=version)
            stack.callback(log.end)

            def follow(closures: Sequence[float]) -> None:
                device.follow(predictor.targets(closures))

            following, arm = (GloveSession(device, "follow"), log, follow), found.arm
        if leap:
            stack.callback((tracker := Leap(arm, leap_port)).close)
        window = stack.enter_context(Window())
        stack.enter_context(stream)
        window.show(AngleLiveScreen(window, stream, predictor, arm, tracker, following))
        window.run()
        if following:
            require_logged(log)
