"""The glove from a terminal: its three modes, its ports and its bench."""

import json
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from myosphere.home import known_patient, open_store
from myosphere.options import AddressOption, JsonOption, PatientOption, PortOption, SourceOption, make_source
from recognizer import GestureEvent, UserError

if TYPE_CHECKING:
    from clinic import Patient, SessionLog, Store
    from exo import Glove
    from exo.terms import Mode
    from recognizer.live import GestureStream

app = typer.Typer(help="Use the exo-glove without the game, or measure its controllers.")

GloveOption = Annotated[
    str, typer.Option("--glove", metavar="PORT", help="The glove's serial port, or sim, sim:soft or sim:linear.")
]
WaitOption = Annotated[float, typer.Option(min=0, help="Seconds to wait for a silent glove or armband.")]

_FRAME_S = 0.02


@app.command()
def ports() -> None:
    """List the serial ports that may have a glove."""
    from exo.link import glove_ports

    found = glove_ports()
    typer.echo("\n".join(found) if found else "No glove is plugged in. To try a simulated one, use --glove sim.")


@app.command()
def bench(
    as_json: JsonOption = False,
    plots: Annotated[Path | None, typer.Option(metavar="DIR", help="Save plots in this folder.")] = None,
) -> None:
    """Measure both controllers against simulated gloves."""
    from exo.bench.linear import linear_bench
    from exo.bench.soft import soft_bench

    if plots:
        try:
            plots.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise UserError(f"Cannot use {plots} for plots ({error.strerror}). Choose another folder.") from None
    figures = {**soft_bench(plots), **linear_bench(plots)}
    if as_json:
        typer.echo(json.dumps({"simulated": True, **figures}))
        return
    typer.echo("Simulated gloves, with sensor noise and parameters up to 20 % off the controller's.")
    for name, value in figures.items():
        typer.echo(f"{name:<32}{value:.3g}")


@app.command()
def measure(
    patient: PatientOption,
    glove: GloveOption,
    seconds: Annotated[float, typer.Option(min=0.5, max=600, help="How long to measure.")] = 20.0,
    wait: WaitOption = 10.0,
) -> None:
    """Record the range of motion with the motors off, and propose limits."""
    with open_store() as store:
        _exercise(store, known_patient(store, patient), glove, "measure", None, seconds, wait)


@app.command()
def passive(patient: PatientOption, glove: GloveOption, wait: WaitOption = 10.0) -> None:
    """Close and open the hand for the plan's cycles. Ctrl-C lets go."""
    with open_store() as store:
        _exercise(store, known_patient(store, patient), glove, "passive", None, None, wait)


@app.command()
def assist(
    patient: PatientOption,
    glove: GloveOption,
    seconds: Annotated[float | None, typer.Option(min=0.5, help="Stop after this long.")] = None,
    wait: WaitOption = 30.0,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
) -> None:
    """Help with the gestures that the patient attempts. Ctrl-C lets go."""
    from game.session.preferences import Preferences
    from recognizer.calibration import CalibrationStore
    from recognizer.choice import stored_recognizer
    from recognizer.live import GestureStream

    with open_store() as store:
        found = known_patient(store, patient)
        folder, arm = store.patient_folder(found), make_source(source, port, address)
        recognizer = stored_recognizer(CalibrationStore(folder, arm.kind), "personal", Preferences.load(folder).caution)
        with GestureStream(arm, recognizer) as stream:
            _exercise(store, found, glove, "assist", stream, seconds, wait)


def _exercise(
    store: "Store",
    patient: "Patient",
    port: str,
    mode: "Mode",
    stream: "GestureStream | None",
    seconds: float | None,
    wait: float,
) -> None:
    from exo import Prescription, open_glove
    from game.session.glove import log_range
    from myosphere.gloves import prescription_of

    version = store.plans.in_force(patient)
    prescription = prescription_of(version.plan) if version else None
    if mode == "measure":  # It moves nothing, and comes before any limits.
        prescription = Prescription(prescription.kind if prescription else "soft", mode)
    elif prescription is None or prescription.mode != mode:
        raise UserError(
            f"{patient.name}'s plan has no {mode} glove exercise. Add one in `myosphere clinic`, "
            "then accept the new plan in the game."
        )
    events: Callable[[], list[GestureEvent]] = stream.subscribe().take if stream else list
    with ExitStack() as stack:
        glove = open_glove(port, prescription, events)
        stack.callback(glove.close)
        _connect(glove, stream, wait)
        if mode == "measure" and glove.state.kind and glove.state.kind != prescription.kind:
            glove.close()
            glove = open_glove(port, replace(prescription, kind=glove.state.kind), events)
            stack.callback(glove.close)
            _connect(glove, stream, wait)
        source = stream.source.kind if stream else "simulated" if glove.simulated else "armband"
        log = store.start_session(patient, source, plan=version)
        stack.callback(log.end)
        try:
            _run(glove, mode, log, seconds, _fatigue_watch(glove, stream) if stream else None)
        finally:
            glove.halt()
            _log_movements(glove, mode, log)
            if mode == "measure" and glove.measured_ranges():
                log_range(log, glove)
                _print_ranges(glove.measured_ranges(), glove.proposed_limits())


def _connect(glove: "Glove", stream: "GestureStream | None", wait: float) -> None:
    glove.start()
    deadline = time.monotonic() + wait
    while glove.state.phase == "connecting" or (stream and not stream.has_signal):
        time.sleep(_FRAME_S)
        if time.monotonic() > deadline:
            if glove.state.phase == "connecting":
                raise UserError(f"{glove.state.reason} `myosphere glove ports` lists the ports.")
            raise UserError("The armband sends nothing. Run `myosphere doctor`.")


def _fatigue_watch(glove: "Glove", stream: "GestureStream") -> Callable[[], None]:
    from recognizer.fatigue import FatigueMonitor

    monitor, samples, events = FatigueMonitor(), stream.subscribe_samples(), stream.subscribe()

    def pass_on() -> None:
        if commands := events.take():
            for heard in samples.take():
                monitor.feed(heard, commands[-1].gesture)
            glove.set_fatigue(monitor.probabilities)

    return pass_on


def _run(
    glove: "Glove", mode: "Mode", log: "SessionLog", seconds: float | None, each_frame: Callable[[], None] | None
) -> None:
    from exo.glove import FINISHED, REQUEST_S

    words = "Open and close the hand as far as is comfortable." if mode == "measure" else "Press Ctrl-C to stop."
    typer.echo(f"{'The glove is simulated. ' if glove.simulated else ''}{words}", err=True)
    glove.resume()
    deadline = time.monotonic() + REQUEST_S + 0.2
    while glove.state.phase != "running" and time.monotonic() < deadline:
        glove.keep_alive()
        time.sleep(_FRAME_S)
    began = time.monotonic()
    while (state := glove.state).phase == "running":
        if seconds is not None and time.monotonic() - began >= seconds:
            return
        glove.keep_alive()
        if each_frame:
            each_frame()
        _log_movements(glove, mode, log)
        time.sleep(_FRAME_S)
    if state.reason != FINISHED:
        raise UserError(f"{state.reason} The glove has let go. Run the command again to go on.")


def _log_movements(glove: "Glove", mode: "Mode", log: "SessionLog") -> None:
    from game.session.glove import log_movement

    for movement in glove.take_movements():
        log_movement(log, glove, mode, movement)
        done = f"{glove.state.cycles_done} done" if mode == "passive" else f"{movement.alone:.0%} alone"
        typer.echo(f"{movement.gesture}: {movement.duration_s:.1f} s, {done}")


def _print_ranges(ranges: Mapping[str, tuple[float, float]], proposed: Mapping[str, tuple[float, float]]) -> None:
    typer.echo(f"{'Finger':<12}{'Closure':<14}Proposed limits")
    for finger, (low, high) in ranges.items():
        limits = "{:.0%} to {:.0%}".format(*proposed[finger]) if finger in proposed else "none: it hardly moved"
        typer.echo(f"{finger:<12}{f'{low:.0%} to {high:.0%}':<14}{limits}")
