"""A test client for the therapist's pages."""

from flask.testing import FlaskClient

from clinic.web.app import create_app
from clinic.web.context import PageContext

TOKEN = "secret-of-this-launch"
LEVELS = {"01-first": "First Roll", "02-hop": "Hop Hop"}


class FormClient(FlaskClient):
    def post(self, *arguments, data=None, **options):
        """Sends the CSRF field, as the pages' own forms do."""
        with self.session_transaction() as session:
            data = {"csrf": session["csrf"], **(data or {})}
        return super().post(*arguments, data=data, **options)


def client_for(store, sample=False):
    return client_in(PageContext(store.folder, lambda: LEVELS, sample=sample, store=store))


def client_in(context):
    """A browser that has opened the launch address."""
    app = create_app(context, token=TOKEN)
    app.testing = True
    app.test_client_class = FormClient
    client = app.test_client()
    client.get("/", query_string={"token": TOKEN})
    return client
