"""Keeps other programs, other users of this computer, and other web sites away from the pages."""

import hmac
import secrets

from flask import Flask, Response, redirect, request, session
from werkzeug.exceptions import BadRequest, Forbidden
from werkzeug.wrappers import Response as BaseResponse

_LOOPBACK = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def protect(app: Flask, token: str) -> None:
    """Admit only a browser that has opened the launch address, and only forms from these pages.

    The token in that address is exchanged for a cookie, and both are valid only until the server stops.
    """
    app.secret_key = secrets.token_bytes(32)
    # Browsers share cookies between ports, so two launches must not use one name.
    app.config.update(SESSION_COOKIE_NAME=f"myosphere-{secrets.token_hex(4)}", SESSION_COOKIE_SAMESITE="Lax")

    @app.before_request
    def admit() -> BaseResponse | None:
        host = request.headers.get("Host", "")
        if host.partition(":")[0] not in _LOOPBACK:
            raise BadRequest("These pages answer only at their own address on this computer.")
        if request.path == "/" and _same(request.args.get("token", ""), token):
            session.setdefault("csrf", secrets.token_urlsafe(32))
            return redirect("/")
        if "csrf" not in session and request.endpoint != "static":
            raise Forbidden("This address is out of date. Open the therapist's pages again from Myosphere.")
        if request.method not in ("GET", "HEAD"):
            own_site = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            if not (own_site and "csrf" in session and _same(request.form.get("csrf", ""), session["csrf"])):
                raise Forbidden("This form did not come from these pages, so nothing changed. Reload and try again.")
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    app.context_processor(lambda: {"csrf": session.get("csrf", "")})


def _same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(), secret.encode())
