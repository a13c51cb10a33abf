"""The log as a spreadsheet, a row per round."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path

from clinic.log.records import Patient, RoundRecord
from clinic.log.store import Store
from clinic.reports.output import save

FORMAT_VERSION = 1

# Also after a semicolon or a line break: that is where a cell starts for an Excel set to German or French.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")


def _text(value: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    return _FORMULA_START.sub(r"\1'", value)


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


_COLUMNS: dict[str, Callable[[Patient, RoundRecord], object]] = {
    "patient": lambda patient, _: _text(patient.name),
    "date": lambda _, played: played.day.isoformat(),
    "time": lambda _, played: f"{played.started:%H:%M:%S}",
    "therapy": lambda _, played: _yes_or_no(played.is_therapy),
    "source": lambda _, played: played.source,
    "guest": lambda _, played: _yes_or_no(played.guest),
    "arm": lambda _, played: played.arm,
    "level_id": lambda _, played: _text(played.level_id),
    "level": lambda _, played: _text(played.level_title),
    "outcome": lambda _, played: played.outcome,
    "duration_s": lambda _, played: f"{played.duration_s:.1f}",
    "repetitions": lambda _, played: played.repetitions,
    "falls": lambda _, played: played.falls,
    "stars": lambda _, played: played.stars,
    "score": lambda _, played: played.score,
    "started": lambda _, played: played.started.isoformat(timespec="seconds"),
    "patient_id": lambda patient, _: patient.id,
    "session_id": lambda _, played: played.session_id,
    "round_id": lambda _, played: played.id,
    "format_version": lambda _, __: FORMAT_VERSION,
}


def write_export(store: Store, patient: Patient, out: Path) -> None:
    """Write every round of the patient to a CSV file, oldest first."""
    rounds = store.rounds(patient)
    gestures = sorted({gesture for played in rounds for gesture in played.gestures})
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow([*_COLUMNS, *(_text(f"repetitions_{gesture}") for gesture in gestures)])
    for played in rounds:
        counts = [played.gestures[gesture].repetitions if gesture in played.gestures else 0 for gesture in gestures]
        writer.writerow([*(cell(patient, played) for cell in _COLUMNS.values()), *counts])
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    save(store, out, table.getvalue().encode("utf-8-sig"))
