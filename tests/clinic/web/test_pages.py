"""Tests of the caseload and the patient's pages."""

import re
from io import BytesIO

import pytest

from clinic import Plan, Store
from clinic.handover import write_log_file
from clinic.handover.shared_folder import SharedFolder
from tests.clinic.reading import words
from tests.clinic.web.client import client_for

MARKUP = '"><script>alert(1)</script>'


@pytest.fixture
def client(store):
    return client_for(store)


@pytest.fixture
def sent_log(tmp_path):
    """The file of a patient called Zoë, from a computer of her own."""

    def sent_log(computer):
        with Store(tmp_path / computer) as home:
            patient = home.add_patient("Zoë")
            home.start_session(patient, "armband").start_round("a", "A").finish("finished", 60, 0)
            return patient, write_log_file(home, patient, tmp_path)

    return sent_log


def test_every_link_works_keeps_text_as_text_and_marks_the_sample(store, play):
    patient = store.add_patient(MARKUP)
    store.plans.accept(store.plans.add(patient, Plan(gestures={MARKUP: "jump"}, levels=(MARKUP,), message=MARKUP)))
    store.notes.add(patient, MARKUP)
    play(patient, [MARKUP], title=MARKUP)
    play(store.add_patient("Demo"), ["fist"], "simulated")
    store.add_patient("New")
    client, links = client_for(store, sample=True), ["/"]
    for link in links:
        with client.get(link) as response:
            assert response.status_code == 200, link
            if response.mimetype == "text/html":
                assert "<script>" not in response.text and "Simulated sample data" in words(response), link
                links += set(re.findall(r'href="(/[^"]*)"', response.text)) - set(links)
    assert {"report", "round", "repetition", "file", "manage"} <= {link.rpartition("/")[2] for link in links}
    assert not list(store.folder.glob("passing-*"))


def test_attention_comes_first_and_search_narrows(store, client, patient, play):
    assert "Zoë left arm No therapy session received yet" in words(client.get("/"))
    play(store.add_patient("Abe"), ["fist"])
    assert re.search("Needs attention.*Zoë.*Everyone else.*Abe", words(client.get("/")))
    found = words(client.get("/?q=ZOË"))
    assert "Zoë" in found and "Abe" not in found


def test_several_files_are_imported_and_namesakes_told_apart(client, sent_log):
    assert "No patients yet" in words(client.get("/"))
    sent = [sent_log("one"), sent_log("two")]
    files = [(BytesIO(b"holiday"), "../my photo.jpg"), *((BytesIO(path.read_bytes()), path.name) for _, path in sent)]
    text = words(client.post("/", data={"files": files}))
    assert re.search("Not imported.*my photo.jpg", text) and "passing-" not in text
    for patient, _ in sent:
        assert f"Zoë id {patient.short_id} : imported 1 new session" in text
    assert "No file was chosen" in words(client.post("/"))


def test_the_shared_folder_is_chosen_and_collected(store, client, sent_log, tmp_path):
    sent_log("one")
    for wrong in ("relative", str(tmp_path / "missing")):
        refused = client.post("/settings", data={"folder": wrong})
        assert refused.status_code == 400 and f'value="{wrong}"' in refused.text
    client.post("/settings", data={"folder": f'"{tmp_path}"'})
    assert "imported 1 new session" in words(client.get("/"))
    client.post("/settings", data={"folder": ""})
    assert SharedFolder(store).path is None


def test_notes(store, client, patient):
    page = f"/patients/{patient.id}"
    assert "The note is empty" in words(client.post(f"{page}/notes", data={"text": " "}))
    assert "Sore today" in words(client.post(f"{page}/notes", data={"text": "Sore today"}, follow_redirects=True))
    client.post(f"{page}/notes/{store.notes.of(patient)[0].id}/remove")
    assert store.notes.of(patient) == []


def test_rename_archive_and_delete(store, client, patient):
    page = f"/patients/{patient.id}"
    assert "name is empty" in words(client.post(f"{page}/rename", data={"name": ""}))
    client.post(f"{page}/rename", data={"name": "Zoë B"})
    assert "Archived (1) Zoë B" in words(
        client.post(f"{page}/archive", data={"archived": "yes"}, follow_redirects=True)
    )
    client.post(f"{page}/archive", data={"archived": "no"})
    assert "Nothing was deleted" in words(client.post(f"{page}/delete"))
    assert not store.patient(patient.id).archived
    client.post(f"{page}/delete", data={"confirm": "Delete"})
    assert store.patients() == [] and client.get(page).status_code == 404
