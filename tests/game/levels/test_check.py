import pytest

from game.levels import Level, Piece, check_level, shipped_levels
from game.rules.guided.obstacles import OBSTACLES, Door
from myosphere_core.errors import UserError


def test_twelve_levels_in_three_worlds_use_every_kind():
    levels = shipped_levels()
    assert [level.world for level in levels] == ["meadow"] * 4 + ["canyon"] * 4 + ["night"] * 4
    assert all(len(level.title.split()) <= 2 for level in levels)
    assert {piece.kind for piece in levels[-1].track} >= set(OBSTACLES)


@pytest.mark.parametrize("level", shipped_levels(), ids=lambda level: level.id)
def test_each_shipped_level_can_be_finished(level):
    checked = check_level(level)
    assert checked.seconds / checked.repetitions <= 4.3


def test_a_track_that_crosses_itself_fails():
    with pytest.raises(UserError, match="runs into itself"):
        check_level(Level(id="loop", title="Loop", track=[Piece(kind="hurdle", turn=60)] * 7))


def test_being_let_through_is_no_proof(monkeypatch):
    monkeypatch.setattr(Door, "_accepts", lambda *_: False)
    with pytest.raises(UserError, match=r"obstacle 2 \(door\)"):
        check_level(Level(id="stuck", title="Stuck", track=[Piece(kind="gap"), Piece(kind="door")]))
