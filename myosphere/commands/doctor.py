import json
import time
from typing import Annotated, NamedTuple

import typer

from myosphere.home import data_folder, open_store
from myosphere.options import AddressOption, GloveOption, JsonOption, PortOption, SourceName, SourceOption, make_source
from recognizer import UserError
from recognizer.recording import RATE

_LISTEN_S = 2.5


class Check(NamedTuple):
    name: str
    ok: bool
    detail: str


def doctor(
    wait: Annotated[float, typer.Option(min=0, help="Seconds to look for the armband.")] = 10.0,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
    glove: GloveOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check data folder, display, sound, recognizer, armband and glove, and name each remedy."""
    checks = []
    for check in (
        _data,
        _sound,
        _display,
        _network,
        lambda: _armband(source, port, address, wait),
        lambda: _glove(glove),
    ):
        checks.append(found := check())
        typer.echo(f"{'ok     ' if found.ok else 'PROBLEM'}  {found.name}: {found.detail}")
    if as_json:
        typer.echo(json.dumps({check.name: {"ok": check.ok, "detail": check.detail} for check in checks}))


def _data() -> Check:
    try:
        with open_store() as store:
            return Check("data", True, f"{len(store.patients())} patient(s) in {data_folder()}")
    except UserError as error:
        return Check("data", False, str(error))


def _display() -> Check:
    from game.ui.window import NoDisplayError, Window

    try:
        with Window(size=(320, 180)) as window:
            window.draw()
            return Check("display", True, f"drawn by {window.renderer}")
    except NoDisplayError as error:
        return Check("display", False, f"{error} `myosphere demo` works without one.")


def _sound() -> Check:
    """Must run before `_display`: a window that opens before `game.sound` is imported rules out all sound."""
    from game.sound.device import SILENCE_VARIABLE, open_device, switched_off

    if switched_off():
        return Check("sound", True, f"switched off by {SILENCE_VARIABLE}")
    if manager := open_device():
        manager.shutdown()
        return Check("sound", True, "a sound device is present")
    return Check("sound", False, "No sound device. Plug in speakers or headphones; the game also works in silence.")


def _network() -> Check:
    from recognizer.models.runtime import LOAD_ERRORS, Network, shipped_weights

    try:
        Network(shipped_weights())
    except LOAD_ERRORS as error:
        remedy = "Install ai-edge-litert (on Windows, also Microsoft's Visual C++ runtime). Until then play uses KNN."
        return Check("recognizer", False, f"The network will not load ({error}). {remedy}")
    return Check("recognizer", True, "the network loads")


def _glove(port: str | None) -> Check:
    """Only a port that was named is opened, since another device could take our frames for commands."""
    from clinic import Plan
    from myosphere.gloves import Gloves

    if port is None:
        ports = ", ".join(Gloves().ports()) or "none"
        return Check("glove", True, f"optional, and not checked without --glove PORT (serial ports: {ports})")
    glove = Gloves().open(port, Plan(), list)
    deadline = time.monotonic() + _LISTEN_S
    while glove.state.kind is None and time.monotonic() < deadline:
        time.sleep(0.05)
    state = glove.state
    glove.close()
    return Check("glove", state.kind is not None, f"a {state.kind} glove answers" if state.kind else state.reason)


def _armband(source: SourceName, port: str | None, address: str | None, wait: float) -> Check:
    import numpy as np

    from recognizer.calibration.channels import channel_states
    from recognizer.live import GestureStream

    with GestureStream(make_source(source, port, address)) as stream:
        feed = stream.subscribe_samples()
        if not (heard := feed.take(wait)):
            return Check("armband", False, stream.source.status.problem or "None found. Wake it by moving it.")
        time.sleep(_LISTEN_S)
        status, states = stream.source.status, channel_states(np.concatenate(heard + feed.take()))
    problems = [
        f"Sensor {i + 1} is {state}: seat it on bare skin." for i, state in enumerate(states) if state != "good"
    ]
    if (status.rate_hz or 0) < 0.85 * RATE:
        problems.append("Samples are being lost: move nearer to the computer.")
    if status.battery_percent is not None and status.battery_percent < 20:
        problems.append("The battery is low: charge it.")
    facts = {
        "{}": status.address or stream.source.kind,
        "firmware {}": status.firmware,
        "battery {} %": status.battery_percent,
        "{:.0f} Hz": status.rate_hz,
    }
    described = ", ".join(form.format(value) for form, value in facts.items() if value is not None)
    return Check("armband", not problems, " ".join([described + ".", *problems]))
