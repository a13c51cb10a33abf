"""Times the therapist's pages with 200 simulated patients, each with a year of daily sessions.

It also times a backup and the deletion of a patient, and how long they hold up a game that logs meanwhile.

usage: python -m benchmarks.clinic_speed [PATIENTS]

It needs about 10 GB of disk, and a few minutes to fill it.
"""

import sqlite3
import sys
import tempfile
import time
import urllib.request
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from clinic import Store
from clinic.backups.manager import Backups
from clinic.sample import fill_sample
from clinic.web.server import ClinicServer

_KEYS = ("key", "patient_key", "session_key", "round_key")
_STRIDE = 10_000  # Each copy's keys are shifted by this, which is more than one patient's rows in any table.


def copy_first_patient(connection: sqlite3.Connection, copies: int) -> None:
    """Copy all of the first patient's rows, totals included. SQL is far quicker at this than the log's writers."""
    connection.create_function("renamed", 2, lambda id, copy: id and str(uuid.uuid5(uuid.UUID(id), str(copy))))
    triggers = connection.execute("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'").fetchall()
    for name, _ in triggers:
        connection.execute(f"DROP TRIGGER {name}")
    for (table,) in connection.execute("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY rowid").fetchall():
        columns = [row[1] for row in connection.execute(f"PRAGMA table_info({table})")]
        if not (key := next((column for column in columns if column in _KEYS), None)):
            continue
        changed = {column: f"{column} + :copy * {_STRIDE}" for column in _KEYS}
        changed |= {column: f"renamed({column}, :copy)" for column in ("id", "plan_id")}
        changed |= {column: f"{column} || ' ' || :copy" for column in ("name", "name_key")}
        values = ", ".join(changed.get(column, column) for column in columns)
        for copy in range(1, copies + 1):
            connection.execute(
                f"INSERT INTO {table} SELECT {values} FROM {table} WHERE {key} < {_STRIDE}", {"copy": copy}
            )
    for _, sql in triggers:
        connection.execute(sql)


def time_beside_play(name: str, folder: Path, work: Callable[[Store], object]) -> None:
    """Time `work` while a game, on its own connection, logs a repetition every 0.1 s and a round every 2 s."""
    with Store(folder) as clinic, Store(folder) as game, ThreadPoolExecutor(1) as pool:
        patient = game.add_patient(f"Plays during {name}")
        session, waits, rounds = game.start_session(patient, "armband"), [], 0
        start, cpu = time.perf_counter(), time.process_time()
        working = pool.submit(work, clinic)
        while not (working.done() and rounds):
            log, rounds = session.start_round("a", "A"), rounds + 1
            for step in range(21):
                time.sleep(0.1)
                before = time.perf_counter()
                log.add_repetition("fist", step, 0.5, 1) if step < 20 else log.finish("finished", step, 0)
                waits.append((step == 20, time.perf_counter() - before))
        working.result()
        took = f"{time.perf_counter() - start:.0f} s ({time.process_time() - cpu:.0f} s of CPU)"
    with Store(folder) as store:
        kept = sum((each.outcome, each.repetitions) == ("finished", 20) for each in store.rounds(patient))
    within, at_end = (1000 * max(wait for is_end, wait in waits if is_end == end) for end in (False, True))
    print(f"{name}: {took}; {kept} of {rounds} rounds kept; longest wait {within:.0f} ms, {at_end:.0f} ms at an end")


def main(patients: int = 200) -> None:
    with tempfile.TemporaryDirectory() as folder:
        with Store(Path(folder)) as store:
            fill_sample(store, patients=1, days=365, daily=True)
            with store.database.writing_to_disk() as connection:
                copy_first_patient(connection, patients - 1)
            patient = store.patients()[patients // 2]
            print(f"{len(store.patients())} patients, each with {len(store.rounds(patient))} rounds")
        print(f"log: {store.database.path.stat().st_size / 1e9:.1f} GB")
        time_beside_play("backup", Path(folder), lambda store: Backups(store.folder).make())
        with ClinicServer(Path(folder), dict) as server:
            browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
            root = server.url.partition("/?")[0]
            for name, address in (("caseload", server.url), ("patient", f"{root}/patients/{patient.id}")):
                times = []
                for _ in range(7):
                    start = time.perf_counter()
                    with browser.open(address) as page:
                        assert patient.name in page.read().decode()
                    times.append(time.perf_counter() - start)
                print(f"{name}: first {times[0]:.2f} s, median {median(times):.2f} s")
        time_beside_play("deletion", Path(folder), lambda store: store.delete_patient(patient))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
