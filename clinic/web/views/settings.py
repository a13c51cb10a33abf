"""The settings page, where the clinic chooses its shared folder."""

from pathlib import Path

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from clinic.handover.shared_folder import SharedFolder
from clinic.web.context import current
from myosphere_core.errors import UserError

pages = Blueprint("settings", __name__, url_prefix="/settings")


@pages.get("")
def show() -> str:
    return _page()


@pages.post("")
def save() -> ResponseReturnValue:
    # Windows' "Copy as path" adds quotes.
    typed = request.form.get("folder", "").strip().strip('"')
    try:
        SharedFolder(current().store).choose(_folder(typed) if typed else None)
    except UserError as error:
        return _page(folder=str(error)), 400
    flash("The shared folder is in use." if typed else "No shared folder is in use now.")
    return redirect(url_for(".show"), 303)


def _folder(typed: str) -> Path:
    folder = Path.home() / typed[2:] if typed.startswith("~/") else Path(typed)
    if not folder.is_absolute() or "\0" in typed:
        raise UserError("That is not a folder’s full path. Copy the path from your file manager.")
    return folder


def _page(**errors: str) -> str:
    store = current().store
    return render_template("settings.html", folder=SharedFolder(store).path, data_folder=store.folder, errors=errors)
