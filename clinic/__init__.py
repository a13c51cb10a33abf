"""Patients, the log of their play, their plans, and what a therapist reads from all that.

Start with `Store`, in `store.py` and `base_store.py`. Each part imports only from those listed before it:

- `log`: the SQLite database of sessions, rounds and repetitions.
- `plans`: what the therapist sets. A plan is confirmed in `PlanVersions.accept`, in `plans/versions.py`.
- `base_store`: an open data folder, with its patients, log and plans.
- `backups` and `handover`: copies of the data folder, and the files that travel between home and clinic.
- `store`: the public `Store`, which can also delete a patient from all of the above.
- `progress`, `reports` and `web`: the figures, the report and export, and the therapist's pages.

Each public name is imported on first use, so that opening a store does not load the reports.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Patient",
    "Plan",
    "Repetition",
    "RoundLog",
    "RoundRecord",
    "SessionLog",
    "Store",
    "write_export",
    "write_report",
]

if TYPE_CHECKING:
    from clinic.log.records import Patient, Repetition, RoundRecord
    from clinic.log.writing.writers import RoundLog, SessionLog
    from clinic.plans.plan import Plan
    from clinic.reports.export import write_export
    from clinic.reports.report import write_report
    from clinic.store import Store
else:
    _MODULE_OF = {
        "Patient": "clinic.log.records",
        "Plan": "clinic.plans.plan",
        "Repetition": "clinic.log.records",
        "RoundLog": "clinic.log.writing.writers",
        "RoundRecord": "clinic.log.records",
        "SessionLog": "clinic.log.writing.writers",
        "Store": "clinic.store",
        "write_export": "clinic.reports.export",
        "write_report": "clinic.reports.report",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
