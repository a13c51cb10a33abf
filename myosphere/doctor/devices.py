"""Checks of the armband and the glove."""

import time
from collections.abc import Iterator

import numpy as np

from clinic import Plan
from myosphere.doctor.checking import DoctorFault
from myosphere.glove.provider import ExoGloveProvider, no_gestures
from recognizer.calibration.channels import channel_states
from recognizer.live.faults import LOW_BATTERY_PERCENT
from recognizer.recording import RATE, Samples
from recognizer.sources import Source
from recognizer.sources.myo import faults as link_faults

LISTEN_S = 2.5  # The doctor listens to the armband's signal, or for the glove's answer, for this long.
_JOIN_DIALOUT = "On Linux, run `sudo usermod -aG dialout $USER` (on Arch the group is uucp), then log in again."


def armband(source: Source, wait: float) -> Iterator[str | DoctorFault]:
    """Wait up to `wait` seconds for a signal, and then check the sensors, the sample rate and the battery."""
    source.start()
    try:
        heard = _listen(source, wait, until_heard=True)
        heard += _listen(source, LISTEN_S, until_heard=False) if heard else []
        status = source.status
    finally:
        source.stop()
    if not heard:
        if status.problem == link_faults.LinkFault.DONGLE_FORBIDDEN:
            yield DoctorFault("You may not open the dongle's serial port.", _JOIN_DIALOUT)
        else:
            yield DoctorFault("No signal arrives.", status.problem or link_faults.LinkFault.NO_ARMBAND)
        return
    facts = {
        "{}": status.address or source.kind,
        "firmware {}": status.firmware,
        "battery {} %": status.battery_percent,
        "{:.0f} Hz": status.rate_hz,
        "unknown packets skipped: {}": status.unknown_packets or None,
    }
    yield ", ".join(form.format(value) for form, value in facts.items() if value is not None) + "."
    for number, state in enumerate(channel_states(np.concatenate(heard)), 1):
        if state != "good":
            yield DoctorFault(f"Sensor {number} is {state}.", "Seat it on bare skin.")
    if (status.rate_hz or 0) < 0.85 * RATE:
        yield DoctorFault("Samples are being lost.", status.problem or "Move nearer to the computer.")
    if status.battery_percent is not None and status.battery_percent <= LOW_BATTERY_PERCENT:
        yield DoctorFault("The battery is low.", "Charge it.")


def glove(port: str | None) -> Iterator[str | DoctorFault]:
    """Check that a glove answers on `port`.

    No other port is tried, since another device could mistake our frames for commands.
    """
    ports = f"serial ports: {', '.join(ExoGloveProvider().ports()) or 'none'}"
    if port is None:
        yield f"Optional, and not checked without --glove PORT ({ports})."
        return
    device = ExoGloveProvider().open(port, Plan(), no_gestures)
    try:
        deadline = time.monotonic() + LISTEN_S
        while device.state.kind is None and time.monotonic() < deadline:
            time.sleep(0.05)
        state = device.state
    finally:
        device.close()
    if state.kind:
        yield f"a {state.kind} glove answers"
    else:
        remedy = f"{state.reason} Check that it is switched on, and that this is its port ({ports})."
        yield DoctorFault(f"No glove answers on {port}.", remedy.strip())


def _listen(source: Source, seconds: float, *, until_heard: bool) -> list[Samples]:
    heard: list[Samples] = []
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and not (until_heard and heard):
        if len(samples := source.read(0.05)):
            heard.append(samples)
    return heard
