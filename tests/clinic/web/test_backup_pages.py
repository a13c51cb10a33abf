"""Tests of the backup pages."""

from unittest.mock import Mock

import pytest

from clinic.backed_up_store import BackedUpStore
from clinic.backups.manager import Backups
from clinic.web.context import PageContext
from tests.clinic import damage
from tests.clinic.web.client import client_for, client_in


def test_a_backup_is_made_and_restored_after_asking(store, patient):
    client = client_for(store)
    assert "1 patient, 0 rounds" in client.post("/backups", follow_redirects=True).text
    store.add_patient("Later")
    assert "Go back to 10 Mar 2026" in client.get("/backups/1/restore").text and len(store.patients()) == 2
    page = client.post("/backups/1/restore", follow_redirects=True).text
    assert "Zoë" in page and "Later" not in page and "as number 2" in page
    client.application.extensions["myosphere"].close()


@pytest.mark.parametrize(("way", "then"), [("/backups/1/restore", "Zoë"), ("/backups/anew", "No patients yet")])
def test_every_page_offers_the_way_out_of_a_damaged_log(store, patient, way, then):
    Backups(store.folder).make()
    store.close()
    damage.scramble(store.folder)
    client = client_in(context := PageContext(store.folder, dict))
    for address in ("/", "/settings", "/backups", f"/patients/{patient.id}"):
        page = client.get(address).text
        assert "The log is damaged" in page and way in page
    assert then in client.post(way, follow_redirects=True).text
    assert "Damaged data, set aside" in client.get("/backups").text
    context.close()


def test_a_newer_log_is_offered_no_restore(store, patient):
    Backups(store.folder).make()
    store.close()
    damage.make_newer(store.folder)
    page = client_in(PageContext(store.folder, dict)).get("/backups").text
    assert "newer Myosphere" in page and "/restore" not in page


def test_backups_that_cannot_be_listed_are_not_said_to_be_none(store, patient, monkeypatch):
    Backups(store.folder).make()
    store.close()
    damage.scramble(store.folder)
    monkeypatch.setattr("pathlib.Path.iterdir", Mock(side_effect=PermissionError(13, "Permission denied")))
    page = client_in(PageContext(store.folder, dict)).get("/").text
    assert "backups cannot be opened" in page and "empty log" not in page


@pytest.mark.parametrize(
    ("call", "fault", "cause"),
    [
        ("shutil.disk_usage", {"return_value": Mock(free=0)}, "disk is full"),
        ("pathlib.Path.iterdir", {"side_effect": PermissionError(13, "Permission denied")}, "cannot be opened"),
    ],
)
def test_a_failed_automatic_backup_is_shown_until_one_is_made(store, patient, monkeypatch, call, fault, cause):
    Backups(store.folder).folder.mkdir()
    with monkeypatch.context() as patch:
        patch.setattr(call, Mock(**fault))
        BackedUpStore(store.folder).close()
    client = client_for(store)
    for page in (client.get("/").text, client.get("/backups").text):
        assert "The last backup failed" in page and cause in page
    assert "backup failed" not in client.post("/backups", follow_redirects=True).text
