"""The therapist's pages, a blueprint for each topic."""

from flask import Blueprint

from clinic.reports.wording import equip
from clinic.web.views import backups, caseload, downloads, patient, plan, settings

# Lends the report's templates and wording to the pages.
_shared = Blueprint("shared", "clinic.reports", template_folder="templates")
_shared.record_once(lambda state: equip(state.app.jinja_env))

blueprints = [_shared, caseload.pages, patient.pages, plan.pages, downloads.pages, backups.pages, settings.pages]
