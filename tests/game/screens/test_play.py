import pytest

from game.screens.rounds.results import ResultsScreen
from game.scripted.guided import GuidedPlayer

KEYS = {
    "jump": "space",
    "accelerate": "arrow_up",
    "reverse": "arrow_down",
    "shrink": "arrow_left",
    "grow": "arrow_right",
}


def rounds(game):
    return [record for patient in game.store.patients() for record in game.store.rounds(patient)]


@pytest.mark.parametrize("keys", [KEYS, dict.fromkeys(KEYS, "mouse1")], ids=["keyboard", "mouse"])
def test_a_visitor_finishes_without_a_band_and_it_is_not_therapy(game, keys):
    game.click("Try with keys")
    screen, player, down = game.screen, GuidedPlayer(), None
    while game.screen is screen and game.clock.now < 200:
        key = keys.get(screen.play.mapping.get(player.intent(screen.play.round)[0]))
        if key != down:
            screen.key_up(down)
            screen.key_down(key)
            down = key
        game.tick()
    assert isinstance(game.screen, ResultsScreen)
    assert game.says("not counted as therapy")
    [record] = rounds(game)
    assert (record.outcome, record.source, record.is_therapy) == ("finished", "simulated", False)
    assert len(record.gestures) == 5 and record.falls == 0


def test_a_tapped_key_is_one_repetition(game):
    game.click("Try with keys")
    game.wait(1)
    game.screen.key_down("space")
    game.screen.key_up("space")
    game.wait(2)
    assert rounds(game)[0].repetitions == 1


def test_pause_stops_the_round_and_stop_logs_it_as_quit(game):
    game.click("Try with keys")
    game.wait(1)
    game.screen.key_down("escape")
    played = game.screen.play.round.time
    game.wait(2)
    assert game.screen.play.round.time == played
    game.click("Stop")
    assert [record.outcome for record in rounds(game)] == ["quit"]


def test_arrow_keys_reach_every_button(game):
    for name in "ABCDEFGH":
        game.store.add_patient(name)
    game.navigator.start()
    reached, frontier = set(), [game.screen.focus]
    while frontier:
        reached.add(button := frontier.pop())
        for key in ("arrow_up", "arrow_down", "arrow_left", "arrow_right"):
            game.screen.set_focus(button)
            game.screen.key_down(key)
            frontier += {game.screen.focus} - reached
    assert reached == set(game.screen.visible_buttons())
