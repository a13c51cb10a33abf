from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clinic import Plan, Store
from game.levels import Level, Piece, shipped_levels
from game.rules.mapping import default_map
from game.session.session import Session
from myosphere_core.errors import UserError
from myosphere_core.gestures import BUILT_IN_GESTURES
from recognizer.live import GestureStream
from recognizer.sources.paced import ManualClock
from tests.game.screens.driver import WornArm


@pytest.fixture
def rig(home, calibration):
    clock = ManualClock()
    band = WornArm(clock)
    with Store(home) as store, GestureStream(band, threaded=False, clock=clock) as stream:
        session = Session(store, store.add_patient("Ann"), stream)
        session.use(calibration)
        play = session.play(shipped_levels()[0])

        def wait(seconds, play=play):
            for _ in range(round(seconds / 0.02)):
                clock.advance(0.02)
                stream.pump()
                play.advance(0.02)

        yield session, band, play, wait


def test_the_round_stands_still_without_signal_and_goes_on_by_itself(rig):
    session, band, play, wait = rig
    band.intend("fist")
    wait(1.5)
    assert play.command.gesture == "fist"
    band.silent = True
    wait(0.3)
    stopped_at = play.round.time
    wait(5)
    assert (play.round.time, play.command.gesture) == (stopped_at, "rest")
    band.silent = False
    wait(3)
    assert play.round.time == pytest.approx(stopped_at + 1, abs=0.1)
    [record] = session.store.rounds(session.patient)
    assert [event.kind for event in session.store.events(record.session_id)] == ["signal_lost", "signal_back"]


def start_pushing(rig):
    """Start a level that has one door, and push until the door gives way."""
    session, band, _, wait = rig
    play = session.play(Level(id="door", title="Door", track=[Piece(kind="door")]))
    while not (play.round.prompt and play.round.prompt.now):
        wait(0.1, play)
    band.intend("extension", 0.7)
    while play.round.prompt:
        wait(0.1, play)
    return play


def test_a_repetition_is_in_the_log_before_the_round_ends(rig):
    session, band, _, wait = rig
    play = start_pushing(rig)
    wait(0.4, play)
    assert (play.repetitions, play.tense_s) == (0, pytest.approx(1.7, abs=0.3))
    band.intend("rest")
    wait(1.2, play)
    record = session.store.rounds(session.patient)[-1]
    assert (record.outcome, record.dose_rule, record.uncounted, play.tense_s) == ("interrupted", 2, 0, 0)
    [repetition] = session.store.repetitions(record.id)
    assert repetition.gesture == "extension"
    assert repetition.duration_s == pytest.approx(2, abs=0.4)
    assert repetition.strength == pytest.approx(0.7, abs=0.25)
    assert repetition.relax_s == pytest.approx(0.6, abs=0.25)


@pytest.mark.parametrize("lets_go", [True, False])
def test_the_last_hold_counts_if_it_is_let_go_after_the_finish(rig, lets_go):
    session, band, _, wait = rig
    play = start_pushing(rig)
    while not play.round.finished:
        wait(0.1, play)
    assert session.store.rounds(session.patient)[-1].outcome == "finished"
    band.intend("rest" if lets_go else "extension")
    wait(1.5, play)
    play.end()
    record = session.store.rounds(session.patient)[-1]
    assert (play.repetitions, record.repetitions, record.uncounted) == (lets_go, lets_go, not lets_go)


def test_a_hold_can_be_let_go_in_a_pause_where_no_new_one_begins(rig):
    _, band, _, wait = rig
    play = start_pushing(rig)
    play.paused = True
    for gesture in ("rest", "fist", "rest"):
        band.intend(gesture)
        wait(1.2, play)
    play.end()
    assert (play.repetitions, play.uncounted) == (1, 0)


def test_brief_weak_fists_are_logged_apart_and_fill_no_dose(rig):
    session, band, play, wait = rig
    for _ in range(8):
        band.intend("fist", 0.5)
        wait(0.2)
        band.intend("rest")
        wait(1.3)
    assert play.last_uncounted_reason == "short"
    play.end()
    [record] = session.store.rounds(session.patient)
    assert (record.repetitions, record.uncounted) == (0, play.uncounted)


@given(st.lists(st.sampled_from([*BUILT_IN_GESTURES[1:], "wave"]), min_size=1, max_size=10, unique=True))
def test_gestures_spread_over_as_many_actions_as_they_can(gestures):
    mapping = default_map(gestures)
    assert list(mapping) == gestures
    assert len(set(mapping.values())) == min(len(gestures), 5)


def test_a_command_acts_in_the_frame_after_it_is_recognized(rig):
    session, band, play, wait = rig
    heard, stepped, step = session.stream.subscribe(), [], play.round.step
    play.round.step = lambda gesture, strength: stepped.append(gesture) or step(gesture, strength)
    wait(1)
    band.intend("fist")
    while "fist" not in [event.gesture for event in heard.take()]:
        assert "fist" not in stepped
        wait(0.02)
    assert stepped[-1] == "fist"


def test_a_hold_is_in_the_log_while_it_lasts(rig):
    session, band, play, wait = rig
    band.intend("flexion")
    wait(3)
    [record] = session.store.rounds(session.patient)
    [held] = session.store.uncounted(record.id)
    assert (held.reason, record.repetitions) == ("not_let_go", 0)
    assert held.start_s < 0.8 and play.time - (held.start_s + held.duration_s) < 0.6


def test_a_night_asleep_is_not_exercise(rig):
    session, band, play, wait = rig
    band.intend("flexion")
    wait(1)
    play.advance(8 * 3600)
    play.end()
    [record] = session.store.rounds(session.patient)
    assert session.store.uncounted(record.id)[0].duration_s < record.duration_s < 2.1


def test_a_full_disk_ends_the_round_with_a_plain_message_and_keeps_it(rig):
    session, band, play, wait = rig
    band.intend("flexion")
    wait(1)
    with session.store.database.reading() as connection:
        connection.execute("PRAGMA max_page_count = 1")
    play.add_event("large", padding="x" * 50_000)
    with pytest.raises(UserError, match=r"^The disk is full\..*Your play is kept\.$"):
        wait(1)
    with Store(session.store.folder) as later:
        assert [(each.outcome, each.uncounted) for each in later.rounds(session.patient)] == [("quit", 1)]


def test_a_plan_finds_an_invented_gesture_in_any_letter_case(home, wizard_recording):
    recording = replace(wizard_recording, cues=np.where(wizard_recording.cues == "fist", "wave", wizard_recording.cues))
    with Store(home) as store, GestureStream(WornArm(ManualClock()), threaded=False) as stream:
        patient = store.add_patient("Ann")
        store.plans.accept(store.plans.add(patient, Plan(gestures={"Wave": "jump", "Wiggle": "grow"})))
        session = Session(store, patient, stream)
        session.calibrations.save(recording, recording.gestures)
        assert (session.mapping(), session.new_gestures()) == ({"wave": "jump"}, ["Wiggle"])
