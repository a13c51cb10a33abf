"""Puts the pages together."""

from flask import Flask, render_template
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from clinic.log.store import Store
from clinic.web.context import Context, Levels
from clinic.web.security import protect
from clinic.web.views import blueprints
from recognizer import UserError

MAX_UPLOAD_BYTES = 128 * 2**20


def create_app(store: Store, levels: Levels, *, token: str, sample: bool = False) -> Flask:
    app = Flask(__name__)
    app.extensions["myosphere"] = Context(store, levels, sample)
    app.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD_BYTES
    protect(app, token)
    app.context_processor(lambda: {"sample": sample})
    for blueprint in blueprints:
        app.register_blueprint(blueprint)

    @app.errorhandler(UserError)
    def explain(error: UserError) -> tuple[str, int]:
        return render_template("error.html", message=str(error)), 400

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> tuple[str, int]:
        too_large = f"That is more than {MAX_UPLOAD_BYTES >> 20} MB at once. Send fewer or smaller files."
        message = too_large if isinstance(error, RequestEntityTooLarge) else error.description
        return render_template("error.html", message=message), error.code or 500

    return app
