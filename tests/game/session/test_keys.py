import pytest

from game.levels import Level
from game.rules.difficulty import Difficulty
from game.rules.factory import new_round
from game.rules.mapping import default_map
from game.session.keys import KeyArm
from myosphere_core.gestures import DEFAULT_GESTURES

PIECES = {"guided": "hurdle", "drive": "star", "carry": "ball"}


class Keyboard:
    """A `KeyArm` on an arm that only remembers what it was told last."""

    def __init__(self, kind, gestures=DEFAULT_GESTURES, arm="right"):
        level = Level(id="test", title="Test", kind=kind, track=[{"kind": PIECES[kind]}])
        self.round = new_round(level, mapping := default_map(gestures), Difficulty(), arm)
        self.keys, self.gesture, self.effort = KeyArm(self, mapping, self.round), "rest", 0.0

    def intend(self, gesture, effort=1.0):
        self.gesture, self.effort = gesture, effort

    def wait(self, seconds):
        """Returns the gestures that were made meanwhile."""
        return {self.keys.update(0.02) or self.gesture for _ in range(round(seconds / 0.02))}

    def hold(self, key, seconds):
        self.keys.press(key)
        return self.wait(seconds)

    def lift(self, key, seconds):
        self.keys.release(key)
        return self.wait(seconds)


@pytest.mark.parametrize("arm", ["left", "right"])
def test_in_drive_each_key_does_what_it_shows_for_either_arm(arm):
    board = Keyboard("drive", (*DEFAULT_GESTURES, "open", "pinch"), arm)
    keys = {"arrow_up": "go", "arrow_left": "left", "arrow_right": "right", "arrow_down": "back", "space": "jump"}
    for key, control in (keys | {"m": "shrink", "b": "grow"}).items():
        assert board.keys.press(key) and board.round.hand.controls[board.gesture] == control


def test_in_carry_one_key_closes_and_one_opens():
    board = Keyboard("carry")
    assert (board.hold("arrow_up", 0.1), board.hold("arrow_down", 0.1)) == ({"fist"}, {"extension"})
    assert not board.keys.press("arrow_left")


def test_effort_rises_while_a_key_is_held_and_drops_when_it_is_pressed_again_without_dropping_the_sphere():
    board, efforts, made = Keyboard("carry"), [], set()
    for seconds in (0.1, 0.9, 4):
        made |= board.hold("arrow_up", seconds)
        efforts.append(board.effort)
    for _ in range(2):
        made |= board.lift("arrow_up", 0.14) | board.hold("arrow_up", 0.3)
        efforts.append(board.effort)
    assert efforts == pytest.approx([0.6, 1.05, 1.3, 0.9, 0.63], abs=0.03) and made == {"fist"}
    board.lift("arrow_up", 0.6)
    assert board.gesture == "rest" and board.hold("arrow_up", 1) and board.effort > 1


def test_the_newest_key_wins_and_an_older_one_goes_on_where_it_was():
    board = Keyboard("drive")
    board.hold("arrow_up", 1)
    assert board.hold("arrow_left", 0.4) == {"flexion"} and board.effort >= 1
    assert board.lift("arrow_left", 0.1) == {"fist"} and board.effort > 1
    board.hold("arrow_right", 0.4)
    assert board.lift("arrow_up", 0.1) == {"extension"}
    assert board.lift("arrow_right", 0.1) == {"rest"}


def test_every_gesture_has_a_key_of_its_own_even_if_two_share_an_action():
    gestures = (*DEFAULT_GESTURES, "open", "pinch")
    board = Keyboard("guided", gestures)
    names = {board.keys.key_name(gesture) for gesture in gestures}
    assert len(names - {""}) == len(gestures)
    assert board.hold("enter", 0.1) == board.hold("mouse1", 0.1) == {"fist"}
