import pytest

from game.levels import Level, Piece, check_level, shipped_levels
from game.levels.check import _require_no_crossing
from game.rules.guided.obstacles import OBSTACLES, Door
from game.rules.pieces.drive import DrivePiece
from myosphere_core.errors import UserError

GUIDED, DRIVE = ([level for level in shipped_levels() if level.kind == kind] for kind in ("guided", "drive"))


def test_twelve_levels_in_three_worlds_use_every_kind():
    levels = GUIDED
    assert [level.world for level in levels] == ["meadow"] * 4 + ["canyon"] * 4 + ["night"] * 4
    assert all(len(level.title.split()) <= 2 for level in levels)
    assert {piece.kind for piece in levels[-1].track} >= set(OBSTACLES)


@pytest.mark.parametrize("level", GUIDED, ids=lambda level: level.id)
def test_each_shipped_level_can_be_finished(level):
    checked = check_level(level)
    assert checked.seconds / checked.repetitions <= 4.3


def test_drive_levels_bring_in_one_idea_at_a_time_and_teach_it():
    known = {"road", "wood", "star", "pins"}
    for level in DRIVE:
        _require_no_crossing(level)
        ideas = {idea for piece in level.track for idea in (piece.kind, piece.surface)}
        ideas |= {name for piece in level.track for name in ("bank", "sway") if getattr(piece, name)}
        assert len(ideas - known) <= level.teach, level.id
        known |= ideas
    assert known >= set(DrivePiece.LIMITS) and len(shipped_levels()) >= 48


@pytest.mark.parametrize("kind", ["drive", "carry"])
def test_the_last_level_of_each_new_kind_passes_the_check(kind):
    checked = check_level([level for level in shipped_levels() if level.kind == kind][-1])
    assert checked.repetitions / checked.seconds * 60 > 10


@pytest.mark.parametrize(
    ("track", "words"),
    [
        ([{"kind": "star", "turn": 50, "length": 9}] * 8, "runs into itself"),
        ([{"kind": "star", "turn": 60, "width": 14}], "too sharp for so wide"),
    ],
)
def test_a_drive_track_that_overlaps_fails(track, words):
    with pytest.raises(UserError, match=words):
        check_level(Level(id="bad", title="Bad", kind="drive", track=track))


def test_a_track_that_crosses_itself_fails():
    with pytest.raises(UserError, match="runs into itself"):
        check_level(Level(id="loop", title="Loop", track=[Piece(kind="hurdle", turn=60)] * 7))


def test_being_let_through_is_no_proof(monkeypatch):
    monkeypatch.setattr(Door, "_accepts", lambda *_: False)
    with pytest.raises(UserError, match=r"obstacle 2 \(door\)"):
        check_level(Level(id="stuck", title="Stuck", track=[Piece(kind="gap"), Piece(kind="door")]))
