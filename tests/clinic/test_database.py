"""Tests of opening, checking and migrating the log."""

import os
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clinic import Store
from clinic.log import schema
from myosphere_core.errors import UserError


@pytest.fixture
def log_file(store, patient, play):
    play(patient, ["fist"] * 3)
    store.close()
    return store.folder / "log.sqlite"


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def assert_refused_untouched(path, reason):
    before = path.read_bytes()
    with pytest.raises(UserError, match=reason):
        Store(path.parent)
    assert path.read_bytes() == before


@pytest.mark.skipif(os.name != "posix", reason="Windows has no file modes")
def test_the_data_is_private(home):
    home.mkdir(mode=0o755)
    with Store(home) as store:
        store.patient_folder(store.add_patient("Ann"))
        assert (home / "log.sqlite-wal").exists()
        assert [path for path in (home, *home.rglob("*")) if path.stat().st_mode & 0o077] == []


def test_the_folder_may_have_any_name(tmp_path):
    with Store(tmp_path / "Zoë's 100%41 #1") as store:
        store.add_patient("Ann")
    assert run_sql(store.folder / "log.sqlite", "SELECT name FROM patients") == [("Ann",)]


def test_a_file_in_place_of_the_folder_is_explained(home):
    home.write_text("")
    with pytest.raises(UserError, match="MYOSPHERE_HOME"):
        Store(home)


def test_a_newer_log_is_refused_even_with_its_changes_still_in_the_side_file(log_file, tmp_path):
    with closing(sqlite3.connect(log_file)) as newer:
        newer.execute("PRAGMA user_version = 999")
        (tmp_path / "killed").mkdir()
        for name in ("log.sqlite", "log.sqlite-wal"):
            shutil.copy(log_file.with_name(name), tmp_path / "killed")
    assert_refused_untouched(tmp_path / "killed" / "log.sqlite", "newer Myosphere")
    assert_refused_untouched(log_file, "newer Myosphere")


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"a shopping list\n" * 50,
        lambda content: content[: len(content) // 2],
        lambda content: content[:-4096] + b"\xff" * 4096,
        lambda content: content.replace(b"level_title", b"level_tixle"),
        lambda content: content.replace(b"level_title", b"level_ti\xffle"),
        lambda content: content.replace(b"CREATE TABLE", b"CREATE TA\xffLE"),
    ],
)
def test_a_damaged_log_is_refused(log_file, damage):
    log_file.write_bytes(damage(log_file.read_bytes()))
    assert_refused_untouched(log_file, "damaged")


@given(st.integers(0, 4095), st.binary(min_size=1, max_size=8))
def test_damage_to_the_first_page_is_harmless_or_refused(log_file, tmp_path_factory, position, garbage):
    content = bytearray(log_file.read_bytes())
    content[position : position + len(garbage)] = garbage
    copy = tmp_path_factory.mktemp("damaged") / "log.sqlite"
    copy.write_bytes(content)
    try:
        with Store(copy.parent) as store:
            assert store.rounds(store.find_patient("Zoë"))[0].repetitions == 3
    except UserError:
        assert copy.read_bytes() == content


@pytest.mark.parametrize("damage", ["level_title = CAST(x'ff' AS TEXT)", "started_utc = 1e300", "utc_offset_s = 1e6"])
def test_a_damaged_value_is_reported_when_it_is_read(log_file, patient, damage):
    run_sql(log_file, f"UPDATE rounds SET {damage}")
    with Store(log_file.parent) as store, pytest.raises(UserError, match="damaged"):
        store.rounds(patient)


def test_another_programs_database_is_refused(home):
    home.mkdir()
    run_sql(home / "log.sqlite", "CREATE TABLE recipes (name)")
    assert_refused_untouched(home / "log.sqlite", "not a Myosphere log")


def test_a_migration_runs_once_and_keeps_the_data(log_file, patient, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, ("ALTER TABLE rounds ADD COLUMN extra",)])
    for _ in range(2):
        with Store(log_file.parent) as store:
            assert store.rounds(patient)[0].repetitions == 3
    assert run_sql(log_file, "PRAGMA user_version") == [(len(schema.MIGRATIONS),)]


def test_a_failed_migration_changes_nothing(log_file, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, ("DROP TABLE repetitions", "NONSENSE")])
    with pytest.raises(sqlite3.OperationalError):
        Store(log_file.parent)
    assert run_sql(log_file, "SELECT count(*) FROM repetitions") == [(3,)]


def test_several_copies_may_start_at_once(home):
    def start(name):
        with Store(home) as store:
            store.add_patient(name)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(start, "ABCD"))
    assert run_sql(home / "log.sqlite", "SELECT count(*) FROM patients") == [(4,)]


def test_a_reader_does_not_hold_up_play(store, patient, play):
    with closing(sqlite3.connect(store.folder / "log.sqlite")) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM rounds").fetchall()
        play(patient, ["fist"])
    assert store.rounds(patient)[0].outcome == "finished"
