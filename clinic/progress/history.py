"""A patient's weeks, as their page and their report show them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from clinic.log.records import Patient
from clinic.progress.dose import Day, Diary
from clinic.progress.glove import HandUse, hand_use
from clinic.progress.glove_history import HandWeeks, hand_weeks, last_glove_session
from clinic.progress.measures import MEASURES, Measure
from clinic.progress.status import PatientStatus, standing_of
from clinic.progress.totals import SessionTotals, Sums, add_up, daily_sums, gesture_days, sessions_of
from clinic.store import Store

QUARTER_WEEKS = 13

Weekly = dict[date, float | None]
"""By each week's Monday, oldest first."""


@dataclass(frozen=True, slots=True)
class GestureUse:
    gesture: str
    weekly: Weekly
    sums: Sums


@dataclass(frozen=True)
class History:
    """Never a mix: `measures`, `gestures` and `total` hold therapy, or the other rounds while there is none."""

    standing: PatientStatus
    sessions: list[SessionTotals]
    is_therapy: bool
    mondays: list[date]
    calendar: list[list[Day]]
    measures: dict[Measure, Weekly]
    gestures: list[GestureUse]
    total: Sums
    hand: HandWeeks
    glove_trial: tuple[SessionTotals, HandUse] | None
    """While there is no therapy: the latest session with a glove, such as a demo."""


def history_of(store: Store, patient: Patient, weeks: int = QUARTER_WEEKS) -> History:
    """Up to today or, if those weeks are empty, up to the last play."""
    standing = standing_of(store, patient)
    is_therapy = standing.last_played is not None
    days = daily_sums(store, patient, therapy=is_therapy)
    last = max((day for day in days if day <= standing.today), default=max(days, default=standing.today))
    is_current = is_therapy and 0 <= (monday_of(standing.today) - monday_of(last)).days < 7 * weeks
    end = monday_of(standing.today if is_current else last)
    period = [end - timedelta(weeks=back) for back in reversed(range(weeks))]
    mondays = [monday for monday in period if monday >= monday_of(min(days, default=end))]
    by_week = {monday: add_up(_week(days, monday)) for monday in mondays}
    diary = Diary(days if is_therapy else {}, standing.versions, standing.first_played, standing.now)
    calendar = [diary.days(monday + timedelta(6), 7) for monday in period]
    uses = [_use(name, each, mondays) for name, each in gesture_days(store, patient, therapy=is_therapy).items()]
    sessions = sessions_of(store, patient)
    tried = None if is_therapy else last_glove_session(store, patient)
    return History(
        standing,
        sessions,
        is_therapy,
        mondays,
        calendar=[week for week in calendar if any(day.state != "outside" for day in week)],
        measures={measure: {monday: measure.of(sums) for monday, sums in by_week.items()} for measure in MEASURES},
        gestures=sorted((use for use in uses if use.sums["repetitions"]), key=lambda use: -use.sums["repetitions"]),
        total=add_up(by_week.values()),
        hand=hand_weeks(store, patient, mondays, standing.today, weeks),
        glove_trial=next(((each, hand_use(store.events(each.id))) for each in sessions if each.id == tried), None),
    )


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())


def _week(days: Mapping[date, Sums], monday: date) -> list[Sums]:
    return [days[day] for offset in range(7) if (day := monday + timedelta(offset)) in days]


def _use(gesture: str, days: Mapping[date, Sums], mondays: list[date]) -> GestureUse:
    weeks = {monday: _week(days, monday) for monday in mondays}
    return GestureUse(
        gesture,
        {monday: sum(day["repetitions"] for day in week) for monday, week in weeks.items()},
        {name: sum(day[name] for week in weeks.values() for day in week) for name in ("repetitions", "held_s")},
    )
