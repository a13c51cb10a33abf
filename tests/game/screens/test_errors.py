"""Errors and absences, through the window's real loop."""

import logging
import queue
import threading
from contextlib import contextmanager
from datetime import timedelta

import pytest

from clinic import Store
from clinic.handover import import_log_file, write_log_file
from game.navigation.main_loop import run_until_closed
from game.screens.message import MessageScreen, WaitScreen
from game.screens.rounds.play import PlayScreen
from game.scripted.guided import GuidedPlayer
from game.system.absence import AbsenceDetector
from myosphere_core.errors import UserError


def start_round(game):
    game.navigator._session.warmed_up = True
    game.click("Play")
    assert isinstance(game.screen, PlayScreen)
    play, player = game.screen.play, GuidedPlayer()
    while not play.done_today:
        assert play.round.time < 30
        game.band.intend(*player.intent(play.round))
        game.tick()
    game.band.intend("rest")


def fail_once_in_play(game, error):
    """Runs the real loop until the screen after the error, and gives what that says."""
    said = []

    def fail(dt):
        raise error

    def look():
        if isinstance(game.screen, MessageScreen):
            said.extend(game.texts())
            game.window.quit()

    game.screen.update = fail
    run_until_closed(game.window, lambda: None, game.navigator.end, game.navigator.start, look)
    return " ".join(said)


@pytest.mark.parametrize(
    ("error", "words"), [(ZeroDivisionError(), "Something went wrong"), (UserError("The disk is full."), "is full")]
)
def test_an_error_in_play_is_shown_and_the_round_is_kept(ann, error, words, caplog):
    start_round(ann)
    assert words in fail_once_in_play(ann, error)
    [record] = ann.store.rounds(ann.patient)
    assert (record.outcome, record.repetitions) == ("quit", 1)
    assert any(each.levelno == logging.ERROR for each in caplog.records) != isinstance(error, UserError)


def test_an_error_that_no_screen_survives_ends_the_game(game):
    def fail():
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        run_until_closed(game.window, lambda: None, game.navigator.end, game.navigator.start, fail)


def test_an_error_in_another_thread_is_shown_for_a_while(game):
    banner = game.window.error_banner.node
    game.tick()
    assert banner.is_hidden()
    thread = threading.Thread(target=logging.getLogger("exo.glove").error, args=["The glove stopped."])
    thread.start()
    thread.join()
    assert banner.is_hidden()
    game.tick()
    assert not banner.is_hidden()
    game.window.update(60)
    assert banner.is_hidden()


def test_sleep_pauses_the_round_and_a_night_leads_to_a_new_warm_up(ann):
    now = ann.store.clock()
    ann.navigator._absence = AbsenceDetector(lambda: now)

    def pass_time(**span):
        nonlocal now
        now += timedelta(**span)
        ann.navigator.watch_for_absence()
        ann.tick()

    start_round(ann)
    pass_time(hours=-5)
    pass_time(seconds=1)
    assert not ann.screen.play.paused
    pass_time(minutes=5)
    assert ann.screen.play.paused
    pass_time(hours=9)
    assert ann.says("Hello, Ann")
    [record] = ann.store.rounds(ann.patient)
    assert (record.outcome, record.repetitions) == ("quit", 1)
    assert record.duration_s < 10
    ann.click("Play")
    assert not isinstance(ann.screen, PlayScreen)


def test_the_computer_is_kept_awake_only_while_somebody_plays(game, monkeypatch):
    calls = queue.Queue()

    @contextmanager
    def presenting(on_fail):
        calls.put("held")
        yield
        calls.put("let go")

    monkeypatch.setattr("wakepy.keep.presenting", presenting)
    now = game.store.clock()
    game.navigator._absence = AbsenceDetector(lambda: now)
    for expected, minutes in (("held", 0), ("let go", 11)):
        now += timedelta(minutes=minutes)
        game.navigator.watch_for_absence()
        assert calls.get(timeout=20) == expected
    game.click("New player")
    game.navigator.watch_for_absence()
    game.navigator.close()
    assert [calls.get_nowait(), calls.get_nowait()] == ["held", "let go"]


def test_an_hour_of_play_is_no_absence_but_an_hour_of_waiting_is(game):
    now = game.store.clock()
    absence = AbsenceDetector(lambda: now)
    for active, expected in ((True, set()), (False, {"away"})):
        noticed = set()
        for _ in range(3700):
            now += timedelta(seconds=1)
            noticed.add(absence.update(active))
        assert noticed - {None} == expected


def test_a_failure_to_keep_the_computer_awake_is_logged(game, monkeypatch, caplog):
    monkeypatch.setattr("wakepy.keep.presenting", lambda on_fail: 1 / 0)
    game.navigator.watch_for_absence()
    game.navigator.close()
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError]


def test_work_that_fails_behind_a_closing_window_is_logged(game, caplog):
    game.window.show(WaitScreen(game.window, lambda: 1 / 0, pytest.fail, pytest.fail))
    game.window.show(None)
    assert [record.exc_info[0] for record in caplog.records] == [ZeroDivisionError]


def test_a_guest_can_play_after_another_computers_visitor_was_imported(game, tmp_path):
    game.store.add_patient("Visitor")
    with Store(tmp_path / "other") as other:
        import_log_file(game.store, write_log_file(other, other.add_patient("Visitor"), tmp_path))
    game.click("Guest")
    assert game.says("Put on the band")
