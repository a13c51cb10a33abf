from dataclasses import replace

import pytest

from recognizer.sources.myo.armband import MyoArmband
from tests.fakes.dongle import FakeDongle
from tests.fakes.peripheral import FakeBluetooth, FakeMyo
from tests.recognizer.sources.myo.helpers import QUICK


@pytest.fixture(autouse=True)
def usb_ports(monkeypatch):
    """Stands in for the computer's serial ports in every test here."""
    ports = []
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: list(ports))
    return ports


@pytest.fixture(autouse=True)
def bluetooth():
    """Stands in for the computer's Bluetooth in every test here."""
    with FakeBluetooth(FakeMyo()) as radio:
        yield radio


@pytest.fixture
def dongle():
    with FakeDongle() as dongle:
        yield dongle


@pytest.fixture(params=["dongle", "bluetooth"])
def adapter(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def start(bluetooth):
    """Starts a source on a fake adapter, or on "auto" with none. Other keywords replace deadlines."""
    sources = []

    def start(adapter=None, address=None, memory=None, **deadlines):
        port = getattr(adapter, "port", None)
        link = "auto" if adapter is None else "dongle" if port else "bluetooth"
        source = MyoArmband(link, port=port, address=address, memory=memory, deadlines=replace(QUICK, **deadlines))
        sources.append(source)
        source.start()
        return source

    yield start
    for source in sources:
        source.stop()
