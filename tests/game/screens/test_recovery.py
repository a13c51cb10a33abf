from datetime import date

import pytest

from clinic import Store
from clinic.backups.manager import Backups
from game.navigation.main_loop import run_until_closed
from game.navigation.recovery import day_words, open_or_recover, run_with_recovery
from game.screens.message import WaitScreen
from game.ui.window import Window
from tests.clinic import damage


@pytest.fixture(scope="module")
def window():
    with Window(offscreen=True, size=(320, 180)) as window:
        yield window


@pytest.fixture
def recover(window, home, monkeypatch):
    """Opens a data folder with a backup of Ann. A step is a button's text, or something that happens meanwhile."""
    with Store(home) as store:
        store.add_patient("Ann")
    Backups(home).make()

    def recover(*steps):
        steps, offered = list(steps), []

        def draw():
            if window.running and not isinstance(window.screen, WaitScreen):
                buttons = {button.text: button for button in window.screen.visible_buttons()}
                offered.append((window.screen.title.text, *buttons))
                step = steps.pop(0)
                buttons[step].action() if isinstance(step, str) else step()

        monkeypatch.setattr(window, "draw", draw)
        window.running = True
        store = open_or_recover(window, home)
        assert not steps and window.running == (store is not None)
        if store is None:
            return None, offered
        with store:
            return [patient.name for patient in store.patients()], offered

    return recover


def test_sound_data_opens_without_a_word(recover):
    assert recover() == (["Ann"], [])


@pytest.mark.parametrize(
    ("steps", "names"),
    [(["Use the copy"], ["Ann"]), (["Start anew", "Back", "Close"], None), (["Start anew", "Start anew"], [])],
)
def test_damage_has_three_ways_out_and_none_loses_the_file(recover, home, steps, names):
    damage.scramble(home)
    damaged = (home / "log.sqlite").read_bytes()
    assert recover(*steps)[0] == names
    assert damaged in damage.contents(home).values()


def test_newer_data_can_only_be_tried_again_or_left(recover, home):
    damage.make_newer(home)
    before = damage.contents(home)
    assert recover("Try again", "Close") == (None, [("Myosphere needs an update", "Try again", "Close")] * 2)
    assert damage.contents(home) == before


def test_the_game_goes_on_once_the_folder_is_back(recover, home):
    away = home.rename(home.with_name("away"))
    home.write_text("")
    assert recover(lambda: (home.unlink(), away.rename(home)), "Try again")[0] == ["Ann"]


def test_a_day_is_named_as_one_would_say_it():
    days = date(2026, 3, 13), date(2026, 3, 12), date(2026, 3, 10), date(2026, 3, 6), date(2031, 1, 2)
    assert [day_words(day, days[0]) for day in days] == ["today", "yesterday", "Tuesday", "6 March", "2 January 2031"]


def test_damage_that_shows_only_in_play_is_mended_without_starting_again(recover, window, home, monkeypatch):
    players = []

    def play(store):
        players.append([patient.name for patient in store.patients()])
        if len(players) == 1:
            with store.database.writing() as connection:
                connection.execute("UPDATE patients SET name = CAST(x'ff' AS TEXT)")
            run_until_closed(window, store.patients, bool, bool)

    def draw():
        if window.running and not isinstance(window.screen, WaitScreen):
            assert window.screen.focus.text == "Use the copy"
            window.screen.choose()

    monkeypatch.setattr(window, "draw", draw)
    window.running = True
    run_with_recovery(window, home, play)
    assert players == [["Ann"], ["Ann"]]
