"""The files that leave the clinic: report, exports and plan."""

from io import BytesIO

from flask import Blueprint, Response, send_file

from clinic.handover import write_plan_file
from clinic.handover.files import safe_name
from clinic.log.records import Patient
from clinic.reports.export import ExportLevel, write_export
from clinic.reports.report import render_report
from clinic.web.context import chosen_weeks, current, patient_or_404, scratch_folder

pages = Blueprint("downloads", __name__, url_prefix="/patients/<id>")


@pages.get("/report")
def report(id: str) -> Response:
    patient = patient_or_404(id)
    page = render_report(current().store, patient, chosen_weeks(), sample=current().sample)
    return _download(page.encode(), _file_name(patient, "report.html"), "text/html")


@pages.get("/export/<any(round, repetition, glove, uncounted):level>")
def export(id: str, level: ExportLevel) -> Response:
    patient = patient_or_404(id)
    with scratch_folder() as folder:
        write_export(current().store, patient, folder / "export.csv", level=level)
        return _download(
            (folder / "export.csv").read_bytes(),
            _file_name(patient, f"{level}s.csv" if level in ("round", "repetition") else f"{level}.csv"),
            "text/csv",
        )


@pages.get("/plan/file")
def plan(id: str) -> Response:
    with scratch_folder() as folder:
        path = write_plan_file(current().store, patient_or_404(id), folder)
        return _download(path.read_bytes(), path.name, "application/octet-stream")


def _file_name(patient: Patient, ending: str) -> str:
    words = safe_name(patient.name).split()
    return "-".join([*(["simulated"] if current().sample else []), *words, patient.short_id, ending])


def _download(content: bytes, name: str, kind: str) -> Response:
    return send_file(BytesIO(content), kind, as_attachment=True, download_name=name)
