"""The therapist's pages, with a blueprint for each topic. The first page is in `caseload.py`."""

from flask import Blueprint

from clinic.reports.wording import add_template_helpers
from clinic.web.views import backups, caseload, downloads, patient, plan, settings

# This blueprint has no routes. It makes the report's templates and helpers available to the pages.
_shared = Blueprint("shared", "clinic.reports", template_folder="templates")
_shared.record_once(lambda state: add_template_helpers(state.app.jinja_env))

blueprints = [_shared, caseload.pages, patient.pages, plan.pages, downloads.pages, backups.pages, settings.pages]
