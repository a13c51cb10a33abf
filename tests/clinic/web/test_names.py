"""Tests of awkward names on the pages and in downloads."""

import csv
import html
import io
import re

from werkzeug.http import parse_options_header

from clinic import Plan
from clinic.log.names import VISITOR
from tests.clinic.web.client import client_for

NAMES = ["O'Brien", "../x", "CON", "李明", "no", "007"]


def test_awkward_names_work_in_every_page_and_download(store, play):
    client = client_for(store)
    for name in NAMES:
        play(patient := store.add_patient(name), ["fist"])
        store.plans.add(patient, Plan())
        root, session = f"/patients/{patient.id}", store.rounds(patient)[0].session_id
        for page in ("", "/sessions", f"/sessions/{session}", "/plan", "/manage", "/report"):
            assert re.search(rf"<h1[^>]*>\s*{re.escape(name)}\s*<", html.unescape(client.get(root + page).text)), page
        assert root in client.get("/", query_string={"q": name}).text
        for download in ("/report", "/export/round", "/export/repetition", "/export/glove", "/plan/file"):
            header = client.get(root + download).headers["Content-Disposition"]
            header.encode("latin-1")
            file_name = parse_options_header(header)[1]["filename"]
            assert re.fullmatch(r"\w[\w -]+\.[a-z]+", file_name) and patient.short_id in file_name
            assert name in file_name or not name.isalnum()
        for level in ("round", "repetition"):
            [row] = csv.DictReader(io.StringIO(client.get(f"{root}/export/{level}").data.decode("utf-8-sig")))
            assert row["patient"] == name
        gone = client.post(f"{root}/delete", data={"confirm": "delete"}, follow_redirects=True)
        assert f"{name} and all their data are deleted" in html.unescape(gone.text)


def test_a_name_keeps_its_vowel_signs_in_a_download(store):
    page = client_for(store).get(f"/patients/{store.add_patient('सीता').id}/report")
    assert parse_options_header(page.headers["Content-Disposition"])[1]["filename"].startswith("सीता-")


def test_the_visitor_needs_no_attention(store, play):
    play(store.add_patient(VISITOR), ["fist"], guest=True)
    page = client_for(store).get("/").text
    assert VISITOR in page and "Needs attention" not in page
