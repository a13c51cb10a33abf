from game.navigation.game import GameNavigator
from myosphere_core.errors import UserError


def test_the_icon_is_offered_until_it_has_been_made(game):
    outcomes = [UserError("The desktop is full."), None]

    def add_icon():
        if error := outcomes.pop(0):
            raise error

    assert not game.says("Desktop icon")
    GameNavigator(game.window, game.store, game.stream, add_icon=add_icon).start()
    for words in ("The desktop is full.", "on your desktop now"):
        game.click("Desktop icon")
        assert game.says(words)
        game.click("OK")
    assert not game.says("Desktop icon")
