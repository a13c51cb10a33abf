import pytest

from exo import Prescription, open_glove
from exo.glove import FAILED, FROZEN, SLEPT
from tests.exo.session import LIMITS, SimulatedSession
from tests.fakes.armband_faults import sleep_as_on_linux
from tests.fakes.peripheral import wait_until


@pytest.mark.parametrize("mode", ["assist", "passive"])
@pytest.mark.parametrize(("system", "reasons"), [("linux", {SLEPT}), ("windows", {FROZEN})])
def test_after_sleep_it_stays_stopped_until_asked(mode, system, reasons, monkeypatch):
    session = SimulatedSession("linear", mode)
    session.run(0.5, "fist")
    assert session.glove.state.phase == "running"
    if system == "linux":
        sleep_as_on_linux(monkeypatch, "exo.glove")
    else:
        session.now += 3
    session.run(0.1, "fist")
    assert session.stays_safe(0.5, "fist") and session.glove.state.reason in reasons
    session.glove.resume()
    session.run(0.3)
    assert session.glove.state.phase == "running"


@pytest.mark.parametrize("failing", ["try_open", "poll"])
def test_a_thread_that_dies_lets_go_and_says_so(failing, monkeypatch, caplog):
    monkeypatch.setattr("exo.glove.SILENCE_S", 60)  # A busy test machine is no frozen host.
    glove = open_glove("sim", Prescription("linear", "passive", LIMITS), list)
    glove.start()
    wait_until(lambda: glove.resume() or glove.state.phase == "running")
    monkeypatch.setattr(glove._connection, failing, lambda: 1 / 0)
    glove._thread.join(20)
    glove.halt("The game is paused.")
    glove.resume()
    assert (glove.state.phase, glove.state.reason, glove._connection.link) == ("stopped", FAILED, None)
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError]
    glove.close()


def test_closing_frees_the_port_even_if_halting_fails(monkeypatch):
    session = SimulatedSession("linear", "passive")
    session.run(0.5)
    monkeypatch.setattr(session.glove._exercise, "interrupt", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        session.glove.close()
    assert session.glove._connection.link is None


def test_a_halt_that_is_cut_short_still_lets_go(monkeypatch):
    session = SimulatedSession("linear", "passive")
    session.run(0.5)
    monkeypatch.setattr(session.glove._exercise, "interrupt", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        session.glove.halt()
    session.run(0.1)
    assert session.stays_safe(0.3, "rest")


def test_a_simulated_glove_does_not_replay_a_long_sleep(monkeypatch):
    session, ticks = SimulatedSession("linear", "passive"), []
    tick = session.device.device.tick
    monkeypatch.setattr(session.device.device, "tick", lambda *given: ticks.append(1) or tick(*given))
    session.now += 60
    assert session.device.is_safe and len(ticks) <= 1000
