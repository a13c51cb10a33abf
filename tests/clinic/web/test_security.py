"""Tests of who can reach the pages."""

import socket
from urllib.parse import urlsplit

import pytest
from flask.testing import FlaskClient

from clinic import Store
from clinic.web.server import ClinicServer
from myosphere_core.errors import UserError
from tests.clinic.web.client import TOKEN, client_for


@pytest.fixture
def store(home):
    with Store(home) as store:
        store.add_patient("Secret Name")
        yield store


def addresses(client, store, method):
    """List every route that takes `method`, so that a new route is covered too."""
    patient = store.patients()[0].id
    urls = client.application.url_map.bind("localhost")
    rules = [rule for rule in urls.map.iter_rules() if method in rule.methods and rule.endpoint != "static"]
    assert rules

    def value(rule, name):
        converter = rule._converters[name]
        return min(converter.items) if hasattr(converter, "items") else 1 if name == "number" else patient

    return [urls.build(rule.endpoint, {name: value(rule, name) for name in rule.arguments}, method) for rule in rules]


def test_nothing_is_shown_without_this_launchs_token(store):
    client = client_for(store)
    assert b"Secret Name" in client.get("/").data
    stranger = client.application.test_client()
    for address in [*addresses(client, store, "GET"), "/?token=wrong", "/?token=%C3%A9"]:
        answer = stranger.get(address)
        assert answer.status_code == 403 and b"Secret Name" not in answer.data


def test_another_host_name_is_refused_even_with_the_token(store):
    assert client_for(store).get(f"/?token={TOKEN}", headers={"Host": "elsewhere.example"}).status_code == 400


def test_no_form_is_taken_from_another_site(store):
    client = client_for(store)
    for address in addresses(client, store, "POST"):
        assert FlaskClient.post(client, address).status_code == 403
        assert client.post(address, data={"csrf": "guess"}).status_code == 403
        assert client.post(address, headers={"Origin": "http://localhost:1"}).status_code == 403
    assert len(store.patients()) == 1


def test_pages_are_not_cached_framed_or_scripted_from_outside(store):
    headers = client_for(store).get("/").headers
    assert headers["Cache-Control"] == "no-store"
    assert "default-src 'self'" in headers["Content-Security-Policy"]


def test_each_launch_has_its_own_secret_on_loopback_and_frees_its_port(home):
    with ClinicServer(home, dict) as first, ClinicServer(home, dict) as second:
        address = urlsplit(first.url)
        assert address.hostname == "127.0.0.1" and address.query != urlsplit(second.url).query
        with pytest.raises(UserError, match="cannot be used"):
            ClinicServer(home, dict, port=address.port)
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((address.hostname, address.port), timeout=5)
