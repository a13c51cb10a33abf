"""The page for writing a plan and sending it to the patient, who then confirms it in the game."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from clinic.handover.shared_folder import SharedFolder
from clinic.log.faults import StorageError
from clinic.log.records import Patient
from clinic.plans.plan import GLOVE_FINGERS
from clinic.plans.versions import PlanVersion, version_passed_over
from clinic.progress.dose import DEFAULT_PLAN
from clinic.progress.glove_history import last_measurement
from clinic.progress.status import status_of
from clinic.progress.totals import gesture_days
from clinic.web import forms
from clinic.web.context import current, patient_or_404
from myosphere_core.errors import UserError

pages = Blueprint("plan", __name__, url_prefix="/patients/<id>/plan")


@pages.get("")
def edit(id: str) -> str:
    patient = patient_or_404(id)
    versions = current().store.plans.versions(patient)
    start = next((each for each in versions if each.id == request.args.get("from")), versions[-1] if versions else None)
    return _page(patient, forms.PlanForm.showing(start.plan if start else DEFAULT_PLAN), start)


@pages.post("")
def save(id: str) -> ResponseReturnValue:
    store, patient = current().store, patient_or_404(id)
    form = forms.PlanForm.submitted(request.form)
    if (plan := form.plan()) is None:
        return _page(patient, form), 400
    shared = SharedFolder(store)
    # After a restore, the folder may hold a plan with a higher number, which would be sent in place of this one.
    shared.collect_plans()
    versions, given_out = store.plans.versions(patient), current().backups.highest_plan_number(patient.id)
    is_settled = versions and versions[-1].number >= given_out and not version_passed_over(versions, store.clock())
    if is_settled and versions[-1].plan == plan:
        flash(f"Nothing was changed, so plan {versions[-1].number} is still the newest.")
    else:
        try:
            flash(f"Plan {store.plans.add(patient, plan, above=given_out).number} is saved.")
        except StorageError as error:
            form.errors["saving"] = str(error)
            return _page(patient, form), 503
    if plan.glove and plan.glove.mode != "measure" and not plan.glove.limits:
        flash("No finger has limits, so the glove will not move.", "fault")
    try:
        if shared.path:
            shared.send_plan(patient)
            flash("It is in the shared folder, where the patient’s game will find it.")
    except UserError as error:
        flash(f"It could not be put in the shared folder. {error}", "fault")
    return redirect(url_for(".edit", id=id), 303)


def _page(patient: Patient, form: forms.PlanForm, start: PlanVersion | None = None) -> str:
    store, levels = current().store, current().levels()
    return render_template(
        "plan.html",
        patient=patient,
        status=status_of(store, patient),
        form=form,
        start=start,
        errors=form.errors,
        limits=forms,
        measurements={kind: last_measurement(store, patient, kind) for kind in GLOVE_FINGERS},
        played=list(gesture_days(store, patient)),
        # A level that only the patient's computer has must survive a change of plan.
        levels=levels | {level: level for level in form.levels if level not in levels},
    )
