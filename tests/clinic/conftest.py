"""Fixtures for a store with a settable clock, a patient and a played session."""

from datetime import datetime

import pytest

from clinic import Store


class SetClock:
    def __init__(self):
        self.set("2026-03-10T10:00+01:00")

    def set(self, moment):
        self.now = datetime.fromisoformat(moment)

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return SetClock()


@pytest.fixture
def store(home, clock):
    with Store(home, clock=clock) as store:
        yield store


@pytest.fixture
def patient(store):
    return store.add_patient("Zoë", "left")


@pytest.fixture
def play(store):
    """Logs a session of one finished round, of 60 s and with one fall."""

    def play(patient, gestures, source="armband", guest=False, title="First roll"):
        session = store.start_session(patient, source, guest=guest)
        log = session.start_round("first-roll", title)
        for second, gesture in enumerate(gestures):
            log.add_repetition(gesture, second, 0.5, 0.8)
        log.add_event("fall", 30)
        log.finish("finished", 60, falls=1, stars=2, score=350)
        session.end()

    return play
