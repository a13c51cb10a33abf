from datetime import date, timedelta

from game.levels.check import _require_no_crossing
from game.levels.daily import daily_level
from game.rules.pieces.drive import DrivePiece
from tests.game.rules.drive.playing import play, round_of

DAYS = [date(2027, 1, 1) + timedelta(days) for days in range(30)]


def test_each_day_has_its_own_course_and_none_crosses_itself():
    levels = [daily_level(day, DrivePiece.LIMITS) for day in DAYS]
    assert len(set(levels)) == len(DAYS) and levels[0] == daily_level(DAYS[0], list(DrivePiece.LIMITS)[::-1])
    for level in levels:
        _require_no_crossing(level)


def test_it_holds_only_what_the_patient_has_met():
    assert {piece.kind for day in DAYS for piece in daily_level(day, ["stop"]).track} == {"star", "pins", "stop"}


def test_it_can_be_played():
    play(round := round_of(*daily_level(DAYS[0], DrivePiece.LIMITS).track))
    assert round.rating == 3
