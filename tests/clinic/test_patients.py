"""Tests of patients' names, records and notes."""

import sqlite3
import unicodedata
import uuid
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clinic import Patient, Store
from myosphere_core.errors import UserError


@pytest.mark.parametrize("name", ["O'Brien", "../x", "CON", "李明", "007", "no", "a%_", "x'; DROP TABLE patients;--"])
def test_any_name_is_kept_and_never_reaches_a_path(store, name):
    added = store.add_patient(name)
    with Store(store.folder) as reopened:
        assert reopened.find_patient(name) == reopened.patient(added.id) == Patient(added.id, name, "right")
    assert store.patient_folder(added) == store.folder / "patients" / added.id
    assert store.patient_folder(added).is_dir()


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("Zoë", unicodedata.normalize("NFD", "ZOË")),
        ("Ирина", "ирина"),
        ("Strauß", "STRAUSS"),
        ("O'Brien", "o’brien"),
        ("Ann Lee", "\ufeff ann \u00a0lee\n"),
    ],
)
def test_other_spellings_are_the_same_patient(store, name, typed):
    added = store.add_patient(name)
    assert store.find_patient(typed) == added
    with pytest.raises(UserError, match="already a patient"):
        store.add_patient(typed)
    assert store.patients() == [added]


@given(st.text(st.characters(exclude_categories=()), max_size=12))
def test_a_name_is_refused_or_found_again(store, name):
    if store.find_patient(name) is None:
        try:
            added = store.add_patient(name)
        except UserError as error:
            assert "\n" not in str(error)
        else:
            assert store.find_patient(name) == store.find_patient(added.name) == added


@pytest.mark.parametrize("name", ["", "  ", "\u200b", "a\0b", "Zo\udceb", "x" * 101])
def test_unusable_names_are_refused(store, name):
    with pytest.raises(UserError, match="name"):
        store.add_patient(name)
    assert store.find_patient(name) is None


def test_namesakes_are_told_apart_by_id(store, patient):
    other = store.add_patient("Other")
    with closing(sqlite3.connect(store.folder / "log.sqlite")) as connection, connection:
        connection.execute("UPDATE patients SET name = 'Zoë', name_key = 'zoë'")
    with pytest.raises(UserError, match=f"{patient.short_id}.*{other.short_id}"):
        store.find_patient("zoë")
    assert store.find_patient(patient.short_id.upper()) == patient
    assert store.find_patient(other.id).id == other.id


def test_a_short_name_or_a_wildcard_is_not_taken_for_an_id(store, patient):
    assert [store.find_patient(text) for text in (patient.id[:3], "%" * 8, "_" * 8)] == [None] * 3


def test_patients_are_listed_by_name(store):
    for name in ("carl", "Ann", "Bea"):
        store.add_patient(name)
    assert [patient.name for patient in store.patients()] == ["Ann", "Bea", "carl"]


def test_changing_the_arm_leaves_history_alone(store, patient, play):
    play(patient, ["fist"])
    assert store.set_arm(patient, "Right").arm == "right"
    play(patient, ["fist"])
    assert [played.arm for played in store.rounds(patient)] == ["left", "right"]
    with pytest.raises(UserError, match="left or right"):
        store.set_arm(patient, "both")


def test_an_unknown_patient_is_refused(store, patient, play):
    play(patient, ["fist"])
    stranger = Patient(str(uuid.uuid4()), "Nobody", "left")
    with pytest.raises(UserError, match="not in the log"):
        store.patient(stranger.id)
    with pytest.raises(UserError, match="not in the log"):
        store.start_session(stranger, "armband")


def test_renaming_and_archiving_keep_the_patient(store, patient):
    store.add_patient("Ada")
    with pytest.raises(UserError, match="already a patient"):
        store.rename(patient, "ada")
    with pytest.raises(UserError, match="kept for visitors"):
        store.rename(patient, "visitor")
    assert store.rename(patient, "ZOË").name == "ZOË"
    assert store.rename(patient, "Eve") == store.find_patient("eve")
    assert store.set_archived(patient, True).archived and store.patient(patient.id).archived
    assert not store.set_archived(patient, False).archived


def test_notes_are_one_patients_newest_first(store, patient, clock):
    other = store.add_patient("Other")
    first, second = store.notes.add(patient, " a\r\nb "), store.notes.add(patient, "c")
    assert (first.text, first.written) == ("a\nb", clock.now)
    store.notes.remove(other, first.id)
    assert (store.notes.of(patient), store.notes.of(other)) == ([second, first], [])
    store.notes.remove(patient, first.id)
    assert store.notes.of(patient) == [second]


@pytest.mark.parametrize("text", [" ", "x" * 10_001], ids=["empty", "long"])
def test_bad_notes_are_refused(store, patient, text):
    with pytest.raises(UserError, match="The note is"):
        store.notes.add(patient, text)
