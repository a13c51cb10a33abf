"""Patients, the log of their play, and what a therapist reads from it."""

from clinic.log.records import Patient, Repetition, RoundRecord
from clinic.log.writing.writers import RoundLog, SessionLog
from clinic.plans.plan import Plan
from clinic.reports.export import write_export
from clinic.reports.report import write_report
from clinic.store import Store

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
