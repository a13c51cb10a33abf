"""Tests of writing, search, importing and refusing plan files."""

import os

import pytest

from clinic import Plan
from clinic.handover import import_plan_file, search, write_plan_file
from clinic.handover.search import find_plan_files
from myosphere_core.errors import UserError
from tests.clinic.handover.helpers import dump, rewrite, send


@pytest.fixture
def make_plan_file(store, patient, clinic, post):
    send(store, patient, clinic, post)

    def make_plan_file(**settings):
        version = clinic.plans.add(patient, Plan(**settings))
        return write_plan_file(clinic, patient, post / version.id)

    return make_plan_file


def write_level(store, name, text):
    (store.folder / "levels").mkdir(exist_ok=True)
    (store.folder / "levels" / name).write_text(text)


def test_a_plan_waits_and_its_confirmation_comes_back(store, patient, clinic, make_plan_file, post):
    file = make_plan_file(dose=80, gestures={"open": "grow", "fist": "jump"})
    imported = import_plan_file(store, file)
    assert store.plans.in_force(patient) is None
    assert store.plans.waiting(patient) == imported.version == clinic.plans.waiting(patient)
    store.plans.accept(imported.version)
    import_plan_file(store, file, patient)
    assert store.plans.waiting(patient) is None
    send(store, patient, clinic, post)
    assert clinic.plans.in_force(patient).plan.dose == 80


def test_an_older_plan_never_displaces_a_newer(store, patient, make_plan_file):
    older, newer = make_plan_file(dose=1), make_plan_file(dose=2)
    store.plans.accept(import_plan_file(store, newer).version)
    import_plan_file(store, older)
    assert store.plans.waiting(patient) is None and store.plans.in_force(patient).plan.dose == 2


def test_someone_elses_plan_is_refused(store, patient, computer, make_plan_file):
    file, stranger = make_plan_file(), computer()
    stranger.add_patient(patient.name)
    with pytest.raises(UserError, match="does not play here"):
        import_plan_file(stranger, file)
    with pytest.raises(UserError, match="someone else"):
        import_plan_file(store, file, store.add_patient("Other"))
    assert store.plans.versions(patient) == []


@pytest.mark.parametrize("change", [{"accepted_utc": 5.0}, {"plan": {"dose": 10**6}}, {"number": "1"}])
def test_a_plan_out_of_bounds_or_confirmed_beforehand_is_refused(store, make_plan_file, change):
    file, before = make_plan_file(), dump(store)
    rewrite(file, "plan", lambda parts: parts[0]["version"].update(change))
    with pytest.raises(UserError, match="not valid"):
        import_plan_file(store, file)
    assert dump(store) == before


def test_levels_come_along_and_overwrite_nothing(store, patient, clinic, make_plan_file, post):
    for name in ("new.yml", "taken.yaml", "unnamed.yaml"):
        write_level(clinic, name, f"clinic's {name}")
    write_level(store, "taken.yaml", "home's")
    file = make_plan_file(levels=("shipped", "new", "taken"))
    import_plan_file(store, file)
    shipped, new, taken = import_plan_file(store, file).version.plan.levels
    assert (shipped, new) == ("shipped", "new")
    assert {path.stem: path.read_text() for path in (store.folder / "levels").iterdir()} == {
        "new": "clinic's new.yml",
        "taken": "home's",
        taken: "clinic's taken.yaml",
    }
    send(store, patient, clinic, post)
    assert clinic.plans.waiting(patient).plan.levels == ("shipped", "new", "taken")


@pytest.mark.parametrize("name", ["../../out", "/out", "C:\\out", "NUL", "..", "a\0b"])
def test_a_levels_id_is_never_a_path(store, make_plan_file, name):
    file = make_plan_file(levels=(name,))
    rewrite(file, "plan", lambda parts: parts[0].update(levels={name: "text"}))
    [local] = import_plan_file(store, file).version.plan.levels
    assert local != name and [path.stem for path in (store.folder / "levels").iterdir()] == [local]


def test_plans_are_found_newest_first(tmp_path, post, monkeypatch):
    for place in ("downloads", "desktop", "documents"):
        monkeypatch.setattr(search.platformdirs, f"user_{place}_path", lambda: post)
    monkeypatch.setattr(search, "_removable_drives", lambda: [tmp_path / "unplugged"])
    paths = [post / "a.myoplan", tmp_path / "b.MYOPLAN", post / "._a.myoplan", post / "c.myolog"]
    for age, path in enumerate(paths):
        path.touch()
        os.utime(path, (1e9 + age, 1e9 + age))
    assert find_plan_files([tmp_path]) == [paths[1].resolve(), paths[0].resolve()]


@pytest.mark.parametrize(
    "change",
    [
        lambda content: b"\xef\xbb\xbf" + content,
        lambda content: content.replace(b"\n", b"\r\n"),
        lambda content: content + b"\r\n",
    ],
    ids=["byte-order mark", "crlf", "a last line end"],
)
def test_a_plan_that_was_sent_as_text_opens(store, make_plan_file, change):
    file = make_plan_file(dose=80)
    file.write_bytes(change(file.read_bytes()))
    assert import_plan_file(store, file).version.plan.dose == 80


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_plan_that_an_editor_has_saved_says_so(store, make_plan_file, encoding):
    file = make_plan_file()
    file.write_bytes(file.read_bytes().decode("latin-1").encode(encoding))
    with pytest.raises(UserError, match="text editor"):
        import_plan_file(store, file)


def test_a_level_whose_accent_macos_stored_apart_comes_along(store, clinic, make_plan_file):
    write_level(clinic, "Zoe\N{COMBINING DIAERESIS}.yaml", "text")
    assert import_plan_file(store, make_plan_file(levels=("Zoë",))).version.plan.levels == ("Zoë",)
    assert [path.read_text() for path in (store.folder / "levels").iterdir()] == ["text"]


def test_a_session_under_someone_elses_plan_is_refused(store, patient, clinic, post):
    store.start_session(patient, "armband", plan=clinic.plans.add(clinic.add_patient("Other"), Plan())).end()
    with pytest.raises(UserError, match="not this patient's"):
        send(store, patient, clinic, post)
