import os
import select
import shutil
import subprocess
import time
from pathlib import Path
from unittest.mock import Mock

import pytest

import exo
from exo.firmware import codec
from exo.link.link import GloveLink
from exo.link.transport import SerialTransport
from exo.simulator.glove import SimulatedGlove
from myosphere_core.errors import UserError
from tests.exo.firmware.rig import CLOSING, LinkRig

both = pytest.mark.parametrize("kind", codec.KINDS)


@pytest.fixture
def terminal():
    if not hasattr(os, "openpty"):
        pytest.skip("This system has no pseudo-terminals.")
    far, near = os.openpty()
    transport = SerialTransport(os.ttyname(near))
    os.close(near)
    with os.fdopen(far, "r+b", buffering=0) as cable:
        yield cable, transport
    transport.close()


@both
def test_through_a_pseudo_terminal_until_the_cable_is_pulled(kind, terminal):
    cable, transport = terminal
    now = 0.0
    glove, link = SimulatedGlove(kind, lambda: now), GloveLink(transport, lambda: now)
    link.set_limits({"index": (0.1, 0.6)})
    for step in range(200):
        if step == 10:
            link.arm()
            link.drive({"index": CLOSING[kind]})
        link.poll()
        glove.write(cable.read(4096))
        now += 0.02
        cable.write(glove.read())
        select.select([transport._serial], [], [], 5)
    assert (link.hello.kind, link.hello.actuators) == (kind, 11 if kind == "soft" else 4)
    assert 0.55 < link.report.closures["index"] < 0.6
    cable.close()
    link.poll()
    now += 0.24
    assert link.lost
    assert glove.is_safe


@both
@pytest.mark.skipif(not shutil.which("micropython"), reason="micropython is not installed.")
def test_the_board_runs_under_micropython_and_stops_when_the_host_falls_silent(kind, terminal):
    cable, transport = terminal
    script = Path(__file__).parents[1] / "firmware" / "fake_board.py"
    board = subprocess.Popen(["micropython", script, kind, Path(exo.__file__).parent], stdin=cable, stdout=cable)
    try:
        link = GloveLink(transport, time.monotonic)
        link.set_limits({"index": (0.1, 0.9)})
        armed_polls, deadline = 0, time.monotonic() + 20
        while armed_polls < 10 and board.poll() is None and time.monotonic() < deadline:
            link.arm()
            link.drive({"index": CLOSING[kind] if kind == "soft" else 1.0})  # This is too slow to stall first.
            link.poll()
            armed_polls += link.report.armed
            time.sleep(0.02)
        assert board.wait(10) == 0
        assert link.hello.kind == kind
        assert link.report.closures["index"] == pytest.approx(0.5, abs=0.001)
    finally:
        board.kill()
        board.wait()


def test_a_missing_port_names_the_remedy(tmp_path):
    with pytest.raises(UserError, match="Plug it in"):
        SerialTransport(str(tmp_path / "absent"))


def test_other_firmware_is_refused_with_the_remedy(monkeypatch):
    monkeypatch.setattr(codec, "pack_welcome", lambda *_: b"\x63 of a later day")
    link = LinkRig("soft").link
    assert link.hello is None
    assert "Install the firmware" in link.report.fault


@both
def test_a_restarted_glove_is_greeted_again_but_not_armed(kind):
    rig = LinkRig(kind).start().close_hand()
    rig.run(1)
    rig.glove.device = type(rig.glove.device)(kind)
    rig.run(0.5)
    assert not rig.link.lost
    assert not rig.link.report.armed


def test_two_corrupt_frames_are_forgiven():
    rig = LinkRig("linear").start().close_hand()
    rig.run(0.1)
    rig.glove.corrupt(2)
    rig.run(0.3)
    assert rig.link.report.armed


def test_not_a_number_frees_the_finger():
    rig = LinkRig("linear").start()
    rig.link.drive({"index": float("nan")})
    rig.run(0.2)
    assert rig.glove.is_safe


def test_a_cable_that_is_pulled_while_its_port_opens_is_an_absent_one(monkeypatch):
    termios = pytest.importorskip("termios")
    monkeypatch.setattr(termios, "tcflush", Mock(side_effect=termios.error(5, "Input/output error")))
    far, near = os.openpty()
    with os.fdopen(far), os.fdopen(near), pytest.raises(UserError, match="Plug it in"):
        SerialTransport(os.ttyname(near))


@both
def test_the_counters_of_both_ends_wrap_without_a_stop(kind):
    rig = LinkRig(kind)
    rig.link._sent = rig.glove.device._sent = 0xFFFF - 50
    rig.run(0.6)
    rig.start().run(0.1)
    rig.run(1, check=lambda: rig.glove.device.armed or pytest.fail("it stopped"))
    assert rig.link.report.armed and rig.link._sent > 0xFFFF and rig.glove.device._sent < 100
