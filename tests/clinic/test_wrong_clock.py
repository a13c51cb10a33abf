"""Tests of play and plans that are dated by a wrong clock."""

from datetime import date, timedelta

import pytest

from clinic import Plan, Store
from clinic.handover import import_log_file, write_log_file
from clinic.progress.glove_history import last_measurement
from clinic.progress.history import history_of
from clinic.progress.status import status_of
from clinic.progress.timeline import timeline_of
from clinic.progress.totals import sessions_of
from clinic.reports.report import render_report
from game.session.progress import Progress
from tests.clinic.web.client import client_for

JUMPS = [timedelta(hours=-5), timedelta(hours=5), timedelta(-56 * 365), timedelta(40 * 365)]


def play_round(session, title, difficulty=0.5):
    log = session.start_round(title, title)
    log.add_repetition("fist", 1, 1, 1)
    log.finish("finished", 60, 0, difficulty=difficulty)


@pytest.mark.parametrize("jump", JUMPS)
def test_a_jump_in_a_session_changes_neither_its_order_nor_its_length(store, patient, clock, jump, tmp_path):
    session = store.start_session(patient, "armband")
    for title, step in (("a", jump), ("b", -jump), ("c", timedelta(0))):
        play_round(session, title)
        clock.now += step + timedelta(minutes=1)
        session.add_event("rest", seconds=10)
    session.end()
    [listed] = sessions_of(store, patient)
    timeline = timeline_of(store, patient, listed)
    assert [mark.description[-1] for mark in timeline.lanes[0].marks] == ["a", "b", "c"]
    assert (listed.sums["play_s"], timeline.length_s) == (180, 220)
    client = client_for(store)
    for page in ("", "/sessions", f"/sessions/{listed.id}", "/report"):
        assert client.get(f"/patients/{patient.id}{page}").status_code == 200
    with Store(tmp_path / "clinic") as clinic:
        assert import_log_file(clinic, write_log_file(store, patient, tmp_path)).new_rounds == 3


@pytest.mark.parametrize("jump", JUMPS[2:])
def test_a_day_under_a_wrong_clock_spoils_no_later_one(store, patient, clock, jump):
    clock.now += jump
    play_round(session := store.start_session(patient, "armband"), "wrong", 0.1)
    clock.now -= jump
    play_round(session, "put right", 0.2)
    session.end()
    clock.now += timedelta(1)
    play_round(store.start_session(patient, "armband"), "next day", 0.3)
    progress = Progress(store.rounds(patient), Plan(), clock.now.date())
    assert (len(progress.days), progress.repetitions, progress.difficulty) == (3, 1, 0.3)
    clock.now += timedelta(9)
    status = status_of(store, patient)
    assert (status.last_played, status.recent["rounds"]) == (date(2026, 3, 11), 2)
    assert status.concerns == ["No session received for 9 days"]


def test_play_that_is_only_in_the_future_is_pointed_out(store, patient, play, clock):
    clock.now += timedelta(400)
    play(patient, ["fist"])
    clock.now -= timedelta(400)
    assert any("clocks" in concern for concern in status_of(store, patient).concerns)


@pytest.mark.parametrize("jump", JUMPS[2:])
def test_a_plan_confirmed_under_a_wrong_clock_applies_from_when_it_was_saved(store, patient, clock, jump):
    store.plans.accept(store.plans.add(patient, Plan(dose=50)))
    clock.now += timedelta(5)
    second = store.plans.add(patient, Plan(dose=80))
    clock.now += jump
    store.plans.accept(second)
    clock.now += timedelta(2) - jump
    assert store.plans.in_force(patient).number == 2
    assert [day.plan.dose for day in status_of(store, patient).days if day.counts] == [50] * 5 + [80] * 2


def test_a_session_dated_in_the_future_does_not_stay_the_latest(store, patient, clock):
    for title, most, jump in (("Wrong clock", 0.9, JUMPS[3]), ("Put right", 0.4, -JUMPS[3])):
        clock.now += jump
        play_round(session := store.start_session(patient, "armband"), title)
        session.add_event("glove_range", glove="soft", simulated=False, ranges={"ring": [0.1, most]})
    assert last_measurement(store, patient, "soft").ranges == {"ring": (0.1, 0.4)}
    assert "Put right" in render_report(store, patient)


def test_a_session_dated_in_the_future_sets_neither_the_zone_nor_the_latest_stop(store, patient, clock):
    for moment in ("2036-03-10T10:00+00:00", "2026-03-10T07:00+11:00"):
        clock.set(moment)
        play_round(session := store.start_session(patient, "armband"), "a")
        session.add_event("glove_stop", simulated=False, reason="button")
    history = history_of(store, patient)
    assert [history.status.today] == [day for day, _ in history.glove.stops] == [date(2026, 3, 10)]


def test_therapy_does_not_begin_with_a_clock_that_was_reset(store, patient, play, clock):
    for day in ("1970-01-01", "2026-03-10", "2026-03-11"):
        clock.set(f"{day}T10:00+00:00")
        play(patient, ["fist"])
    assert [day.date.day for day in status_of(store, patient).days if day.counts] == [10]


def test_a_plan_saved_under_a_clock_that_was_behind_is_not_said_to_pass_over_another(store, patient, clock):
    store.plans.accept(store.plans.add(patient, Plan(dose=50)))
    clock.now -= timedelta(400)
    store.plans.add(patient, Plan(dose=80))
    clock.now += timedelta(401)
    assert status_of(store, patient).passed_over is None
