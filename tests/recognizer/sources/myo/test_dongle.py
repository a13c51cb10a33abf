import errno
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import serial

from recognizer.sources.myo.dongle import dongle_ports
from recognizer.sources.myo.faults import LinkFault
from tests.fakes.dongle import FakeDongle, value_event
from tests.fakes.peripheral import CLASSIFIER, EMG, wait_until
from tests.recognizer.sources.myo.helpers import assert_streams, emg, take, wait_for_fault


def usb(device, vid=0x2458, pid=1):
    return SimpleNamespace(device=device, vid=vid, pid=pid)


def test_the_fake_satisfies_plain_pyomyo(dongle):
    from pyomyo import Myo, emg_mode

    myo, received, samples = Myo(dongle.port, mode=emg_mode.FILTERED), [], emg(20)
    with myo.bt.ser:
        myo.add_emg_handler(lambda sample, _: received.append(sample))
        myo.connect()
        dongle.send(samples[:7])
        dongle.send(samples[7:])
        while len(received) < len(samples):
            myo.run()
    np.testing.assert_array_equal(received, samples)


def test_lists_only_myo_dongles(usb_ports):
    usb_ports += [usb("COM4"), usb("COM1", None, None), usb("COM5", 0x2341), usb("COM6", pid=0x10)]
    assert dongle_ports() == ["COM4"]


def test_a_pulled_dongle_is_asked_for_and_taken_back(dongle, start):
    source = start(dongle)
    assert_streams(dongle, source)
    dongle.unplug()
    wait_for_fault(source, LinkFault.NO_DONGLE)
    dongle.plug()
    assert_streams(dongle, source)


def test_a_second_copy_is_told_busy_and_does_not_disturb_the_first(dongle, start):
    first = start(dongle)
    assert_streams(dongle, first)
    second = start(dongle)
    wait_for_fault(second, LinkFault.DONGLE_BUSY)
    assert_streams(dongle, first, 4000)
    first.stop()
    assert_streams(dongle, second)


@pytest.mark.parametrize(
    ("error", "fault"),
    [
        ((errno.EACCES, "could not open port"), LinkFault.DONGLE_FORBIDDEN),
        ((errno.EBUSY, "could not open port"), LinkFault.DONGLE_BUSY),
        (("could not open port 'COM3': PermissionError(13, 'Zugriff verweigert', None, 5)",), LinkFault.DONGLE_BUSY),
        (("could not open port 'COM3': FileNotFoundError(2, 'Nicht gefunden', None, 2)",), LinkFault.NO_DONGLE),
        (("Could not configure port",), LinkFault.DONGLE_SILENT),
    ],
)
def test_tells_why_a_port_does_not_open(start, monkeypatch, error, fault):
    def refuse(*_, **__):
        raise serial.SerialException(*error)

    monkeypatch.setattr(serial, "Serial", refuse)
    source = start(SimpleNamespace(port="COM3"))
    wait_until(lambda: source.status.problem)
    assert source.status.problem == fault


def test_a_dongle_pulled_while_its_port_opens_is_asked_for(start, monkeypatch):
    termios = pytest.importorskip("termios")

    def refuse(*_, **__):
        raise termios.error(errno.EIO, "Input/output error")

    monkeypatch.setattr(serial, "Serial", refuse)
    wait_for_fault(start(SimpleNamespace(port="port")), LinkFault.NO_DONGLE)


def test_a_hung_dongle_is_named_and_retried(dongle, start):
    dongle.hung = True
    source = start(dongle, command=0.5, release=0.1)
    wait_for_fault(source, LinkFault.DONGLE_SILENT)
    dongle.hung = False
    assert_streams(dongle, source)


def test_clears_what_a_crashed_program_left(dongle, start):
    dongle.leave_connected()
    dongle.busy = True
    assert_streams(dongle, start(dongle))
    assert dongle.armband.connections == 2


def test_garbage_and_odd_packets_cost_no_sample(dongle, start, capfd):
    source, samples, random = start(dongle), emg(400), np.random.default_rng(1)
    assert_streams(dongle, source)
    for part in np.split(samples, 20):
        dongle.garbage(random.bytes(50) + b"\x80\xff\x00")
        dongle.garbage(value_event(2, EMG[0], bytes(16)))  # This belongs to another connection.
        dongle.armband.notify(CLASSIFIER, [1, 0xFF, 0xFF, 0, 0, 0])  # This says "worn on an unknown arm".
        dongle.armband.notify(0x61, [1, 2, 3])
        dongle.send(part)
    np.testing.assert_array_equal(take(source, len(samples)), samples)
    assert dongle.armband.connections == 1
    assert capfd.readouterr() == ("", "")
    assert source.status.unknown_packets == 40


def test_auto_decides_again_at_each_retry(dongle, bluetooth, usb_ports, start):
    usb_ports.append(usb(dongle.port))
    source = start()
    assert_streams(dongle, source)
    usb_ports.clear()
    dongle.unplug()
    assert_streams(bluetooth, source)
    dongle.plug()
    usb_ports.append(usb(dongle.port))
    bluetooth.disconnect()
    assert_streams(dongle, source)
    assert bluetooth.armband.vibrations == 0  # Its address is known from the other link.


def test_takes_the_free_one_of_two_dongles(dongle, usb_ports, start):
    with FakeDongle() as other:
        held, free = sorted([dongle, other], key=lambda fake: fake.port)
        usb_ports += [usb(held.port), usb(free.port)]
        with serial.Serial(held.port, exclusive=True):
            source = start()
            assert_streams(free, source)
            source.stop()


def test_a_missing_library_is_named(dongle, start, monkeypatch):
    monkeypatch.delitem(sys.modules, "recognizer.sources.myo.guarded_pyomyo", raising=False)
    monkeypatch.setitem(sys.modules, "pyomyo", None)
    source = start(dongle)
    wait_until(lambda: source.status.problem)
    assert source.status.problem == LinkFault.NO_DRIVER
