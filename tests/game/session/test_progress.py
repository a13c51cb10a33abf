from clinic import Plan
from game.levels import shipped_levels
from game.levels.daily import DAILY
from game.session.garden import Garden
from game.session.progress import LevelBest, Progress
from tests.game.session.history import day, record, version


def test_only_a_full_day_counts_and_a_missed_month_takes_nothing_away():
    rounds = [
        record(0, repetitions=150),
        record(1, repetitions=2),
        record(2, repetitions=100),
        record(2, repetitions=50),
    ]
    progress = Progress(rounds, Plan(), day(40))
    assert progress.full_days == {day(0), day(2)}
    assert [progress.share_on(day(number)) for number in range(4)] == [1, 2 / 150, 1, 0]


def test_a_new_plan_takes_no_full_day_away_and_fills_no_earlier_one():
    versions = [version(1, 0, dose=20), version(2, 1, dose=200), version(3, 3, dose=10)]
    rounds = [
        record(1, repetitions=20, plan_number=1),
        record(1, repetitions=5, plan_number=2),
        record(2, repetitions=30, plan_number=2),
        record(3, repetitions=30, plan_number=2),
    ]
    assert Progress(rounds[:2], versions[1].plan, day(1), versions[:2]).today_is_full
    for today in (day(3), day(9)):
        assert Progress(rounds, versions[2].plan, today, versions).full_days == {day(1), day(3)}


def test_minutes_with_a_clenched_hand_fill_no_day():
    plan = Plan(dose=5, dose_unit="minutes")
    clenched, playing = (Progress([record(repetitions=n, duration_s=323)], plan, day(0)) for n in (2, 40))
    assert clenched.dose_done and not clenched.today_is_full and playing.today_is_full


def test_each_kind_has_its_own_difficulty_and_opens_on_its_own():
    levels = shipped_levels()
    drive, carry = ([level for level in levels if level.kind == kind] for kind in ("drive", "carry"))
    rounds = [
        record(0, "05-gates", difficulty=0.7, possible_stars=None, dose_rule=1),
        record(0, drive[0].id, difficulty=0.2, level_kind="drive"),
    ]
    progress = Progress(rounds, Plan(), day(1))
    assert [progress.difficulty_of(kind) for kind in ("guided", "drive", "carry")] == [0.7, 0.2, None]
    assert progress.open_levels(levels) == [*levels[:6], *drive[:2], carry[0]]
    assert Progress(rounds, Plan(level_kinds=("drive",)), day(1)).open_levels(levels) == drive[:2]


def test_a_levels_best_is_of_like_rounds_and_the_daily_courses_is_todays():
    rounds = [
        record(0, score=30, possible_stars=None),
        record(0, score=9, duration_s=50),
        record(0, score=12, duration_s=90),
        record(0, score=12, duration_s=70),
        record(0, DAILY),
    ]
    same_day, next_day = (Progress(rounds, Plan(), day(number)) for number in (0, 1))
    assert next_day.best("01-meadow", 20) == LevelBest(12, 70)
    assert same_day.best(DAILY, 20) and not next_day.best(DAILY, 20) and DAILY not in next_day.medals


def test_the_garden_comes_from_the_log_and_only_its_colours_from_a_file(tmp_path):
    progress = Progress([record(0, repetitions=150), record(5, repetitions=30)], Plan(), day(5))
    garden = Garden(tmp_path, "therapy", progress)
    usual = garden.colour(1)
    assert (garden.size, garden.bud) == (1, 0.2)
    assert garden.next_colour(1) == Garden(tmp_path, "therapy", progress).colour(1) != usual
    assert Garden(tmp_path, "simulated", progress).colour(1) == usual
    [file] = (tmp_path / "garden").iterdir()
    for text in ("{", '{"version": 1, "colours": {"1": "tartan"}}', '{"version": 2}'):
        file.write_text(text)
        garden = Garden(tmp_path, "therapy", progress)
        assert (garden.size, garden.colour(1)) == (1, usual)
    garden.next_colour(1)
    assert file.read_text() == '{"version": 2}'
