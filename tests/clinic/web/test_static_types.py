"""Tests of the media types of static files."""

import mimetypes
from urllib.request import ProxyHandler, build_opener

import pytest

from clinic.web.server import ClinicServer


@pytest.mark.parametrize(
    ("name", "kind"), [("pages.css", "text/css"), ("pages.js", "text/javascript"), ("icon.svg", "image/svg+xml")]
)
def test_the_types_of_our_files_do_not_depend_on_windows_registry(home, name, kind):
    mimetypes.add_type("text/plain", name[name.index(".") :])
    with ClinicServer(home, dict) as server:
        address = f"{server.url.partition('?')[0]}static/{name}"
        with build_opener(ProxyHandler({})).open(address) as answer:
            assert answer.headers.get_content_type() == kind
