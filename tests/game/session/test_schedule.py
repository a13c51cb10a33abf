from collections import Counter

import pytest

from clinic import Plan
from game.levels import shipped_levels
from game.levels.daily import DAILY
from game.levels.loader import id_of
from game.session.progress import Progress
from game.session.schedule import DAYS, Schedule
from tests.game.session.history import day, record

LEVELS = shipped_levels()


def press_play(days, plan=None, medal=lambda level: 3, rounds=(), every=1):
    """Returns the levels of each day of ten rounds."""
    rounds, played = list(rounds), []
    for number in range(0, days * every, every):
        played.append([])
        for _ in range(10):
            level = Schedule(Progress(rounds, plan or Plan(), day(number)), LEVELS).next_level()
            rounds.append(record(number, level.id, medal=medal(level), level_kind=level.kind))
            played[-1].append(level)
    return played


def kinds(*days):
    return Counter(level.kind for levels in days for level in levels)


def test_new_levels_last_six_weeks_and_drive_gets_most_of_the_time():
    days, seen = press_play(DAYS), {DAILY}
    assert [level.kind for level in days[0][:3]] == ["guided", "guided", "drive"] and days[1][0].kind == "carry"
    for number, levels in enumerate(days):
        ids = [level.id for level in levels]
        assert 1 <= len(set(ids) - seen) <= (2 if number else 5)
        assert ids.count(DAILY) == 1 and kinds(levels)["drive"] >= 6
        seen.update(ids)
    assert seen == {DAILY, *(level.id for level in LEVELS)}


def test_missed_days_skip_nothing():
    assert [[each.id for each in levels] for levels in press_play(3, every=9)] == [
        [each.id for each in levels] for levels in press_play(3)
    ]


def test_a_hand_that_struggles_stays_longer_in_guided_but_not_for_ever():
    days = press_play(7, medal=lambda level: 1)
    assert kinds(*days[:2]) == {"guided": 20} and days[2][0].kind == "drive"
    assert kinds(days[5])["guided"] >= 5
    assert len({level.id for level in days[6] if level.kind == "drive"} - {each.id for each in days[5] + days[2]}) >= 1


def test_a_level_that_is_always_left_does_not_fill_the_day_and_comes_back():
    days = press_play(4, medal=lambda level: 0 if level.kind == "drive" else 3)
    assert all(kinds(levels)["drive"] <= 2 for levels in days) and kinds(days[3])["drive"]


def test_a_patient_who_finished_the_old_levels_goes_on_with_drive():
    old = [record(-9, level.id, possible_stars=None, dose_rule=1) for level in LEVELS if level.kind == "guided"]
    assert press_play(1, rounds=old)[0][0].id.startswith("drive-01")


@pytest.mark.parametrize("allowed", [("carry",), ("guided",), ("drive", "carry")])
def test_the_plans_kinds_are_obeyed(allowed):
    assert set(kinds(*press_play(2, Plan(level_kinds=allowed)))) == set(allowed)


def test_the_plans_levels_are_played_in_turn():
    named = [LEVELS[8].id, LEVELS[-1].id]
    assert [level.id for level in press_play(1, Plan(levels=named))[0]] == named * 5


def test_the_daily_course_has_only_known_pieces_and_stays_the_same_all_day():
    drive = [level for level in LEVELS if level.kind == "drive"]

    def course(rounds, today=0):
        return Schedule(Progress(rounds, Plan(), day(today)), LEVELS).daily_course()

    rounds = [record(0, drive[0].id), record(0, DAILY), *(record(0, level.id) for level in drive)]
    assert course([]) is None
    assert {piece.kind for piece in course(rounds).track} <= {piece.kind for piece in drive[0].track}
    assert course(rounds) == course(rounds[:1]) != course(rounds, 1)


def test_a_drive_plan_whose_levels_are_missing_does_not_fall_back_to_guided():
    def next_level(**plan):
        return Schedule(Progress([], Plan(levels=("gone",), **plan), day(0)), LEVELS).next_level()

    assert next_level() is None and next_level(level_kinds=("drive",)).kind == "drive"


def test_no_level_file_can_take_the_id_of_the_daily_course(tmp_path):
    assert id_of(tmp_path / f"{DAILY}.yaml") != DAILY
