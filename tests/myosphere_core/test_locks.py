import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from myosphere_core.locks import LockBusyError, acquire_lock

HOLDER = """
import pathlib, sys
from myosphere_core.locks import acquire_lock
lock = acquire_lock(pathlib.Path(sys.argv[1]), timeout_s=1)
print(flush=True)
input()
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "test.lock"


@pytest.mark.parametrize(("first", "second"), [(False, False), (False, True), (True, False)])
def test_a_lock_held_alone_excludes_every_other_holder(path, first, second):
    with closing(acquire_lock(path, shared=first, timeout_s=0)), pytest.raises(LockBusyError):
        acquire_lock(path, shared=second, timeout_s=0.05)
    acquire_lock(path, shared=second, timeout_s=0).close()


def test_a_shared_lock_is_free_only_when_its_last_holder_has_left(path):
    with closing(acquire_lock(path, shared=True, timeout_s=0)):
        acquire_lock(path, shared=True, timeout_s=0).close()
        with pytest.raises(LockBusyError):
            acquire_lock(path, timeout_s=0)


def test_a_live_process_keeps_its_lock_and_a_killed_one_does_not(path):
    command = [sys.executable, "-c", HOLDER, path]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdin=-1, stdout=-1) as holder:
        holder.stdout.readline()
        with pytest.raises(LockBusyError):
            acquire_lock(path, timeout_s=0.2)
        holder.kill()
    acquire_lock(path, timeout_s=0).close()


def test_another_thread_may_release_it(path):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(acquire_lock(path, timeout_s=0).close).result()
    acquire_lock(path, timeout_s=0).close()


def test_the_lock_of_an_earlier_release_is_respected(path):
    with closing(sqlite3.connect(path, isolation_level=None)) as earlier:
        earlier.execute("PRAGMA journal_mode = OFF")
        earlier.execute("BEGIN EXCLUSIVE")
        with pytest.raises(LockBusyError):
            acquire_lock(path, timeout_s=0)


def test_a_damaged_lock_file_does_no_harm(path):
    path.write_bytes(b"rubbish" * 100)
    with closing(acquire_lock(path, timeout_s=0)), pytest.raises(LockBusyError):
        acquire_lock(path, timeout_s=0)
