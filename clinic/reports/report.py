"""The report: one HTML file that needs nothing else, for the screen and for paper."""

from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from clinic.log.records import Patient
from clinic.log.store import Store
from clinic.reports.charts import daily_columns, round_timeline, weekly_columns
from clinic.reports.output import save
from clinic.reports.summary import group_by_day, summarise
from recognizer.gestures import gesture_title

if TYPE_CHECKING:
    from jinja2 import Environment


def write_report(store: Store, patient: Patient, out: Path) -> None:
    """Write the patient's totals, charts and rounds. Rounds that are not therapy are summed apart."""
    rounds = store.rounds(patient)
    therapy = [played for played in rounds if played.is_therapy]
    others = [played for played in rounds if not played.is_therapy]
    # The charts never mix the two: they show therapy, or the other rounds while there is none.
    charted = therapy or others
    summary = summarise(charted)
    latest = next((played for played in reversed(charted) if played.repetitions), None)
    template = _templates().get_template("report.html")
    page = template.render(
        patient=patient,
        today=store.clock().date(),
        has_therapy=bool(therapy),
        summary=summary,
        others=summarise(others),
        daily=daily_columns(summary.per_day) if charted else None,
        weekly=weekly_columns(summary.per_day) if charted else None,
        timeline=latest and round_timeline(latest, store.repetitions(latest.id), store.events(latest.session_id)),
        days=group_by_day(rounds),
    )
    save(store, out, page.encode())


@cache
def _templates() -> "Environment":
    import jinja2  # here, so that the game starts without it

    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("clinic.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(
        number="{:,}".format,
        percent_of=lambda part, whole: f"{100 * part / whole:.2f}%",
        counted=_counted,
        day=_day,
        minutes=_minutes,
        time_span=_time_span,
        gesture_title=gesture_title,
    )
    return templates


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _day(day: date, year: bool = True) -> str:
    return f"{day.day} {day:%b %Y}" if year else f"{day.day} {day:%b}"


def _minutes(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


def _time_span(seconds: float) -> str:
    if round(seconds) < 120:
        return f"{round(seconds)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
