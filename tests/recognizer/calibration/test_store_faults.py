"""The calibration store survives damaged files, locked files and programs that save at once."""

import gzip
import json
import threading
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from myosphere_core.errors import UserError
from myosphere_core.locks import acquire_lock
from recognizer.calibration import CalibrationStore
from recognizer.calibration import store as module

HARMS = {
    "emptied": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: content[:40] + bytes(40) + content[80:],
}


@pytest.fixture
def short(wizard_recording):
    return wizard_recording[:2000]


@pytest.fixture
def store(tmp_path, short):
    (store := CalibrationStore(tmp_path)).save(short, ["fist"])
    return store


def spoil(path, harm="cut"):
    path.write_bytes(content := HARMS[harm](path.read_bytes()))
    return content


def newest(tmp_path):
    [index] = tmp_path.glob("calibration/*/index.json")
    return index.with_name(json.loads(index.read_text())["sittings"][-1]["file"])


def set_aside(tmp_path):
    return [path.read_bytes() for path in tmp_path.glob("calibration/*/set-aside/*/*")]


@pytest.mark.parametrize("harm", HARMS)
def test_a_damaged_index_is_stood_in_for_and_kept(store, tmp_path, short, harm):
    content = spoil(next(tmp_path.rglob("index.json")), harm)
    assert store.gestures() == ("fist",)
    store.save(short, ["fist"])
    assert set_aside(tmp_path) == [content]


@pytest.mark.parametrize("harm", HARMS)
def test_a_damaged_recording_gives_way_to_the_one_before(store, tmp_path, wizard_recording, harm):
    store.save(wizard_recording[:3000], wizard_recording[:3000].gestures)
    spoil(newest(tmp_path), harm)
    assert len(store.wizard_recording()) == 2000 and store.gestures() == ("fist",)


def test_a_damaged_warm_up_is_passed_over_and_kept(store, tmp_path, short, caplog):
    store.refit(short)
    assert store.load() and not caplog.text
    content = spoil(newest(tmp_path))
    assert store.load().gestures == ("fist",) and "an earlier one" in caplog.text
    store.refit(short)
    assert set_aside(tmp_path) == [content]


@pytest.mark.parametrize("files", ["*.json", "*.gz"])
def test_with_nothing_sound_a_new_calibration_is_made_beside_the_old(store, tmp_path, short, files):
    contents = [spoil(path) for path in list(tmp_path.rglob(files))]
    assert not store.exists()
    with pytest.raises(UserError, match="damaged"):
        store.load()
    store.save(short, ["fist"])
    assert store.exists() and set(contents) <= set(set_aside(tmp_path))


def test_a_newer_index_is_refused_untouched(store, tmp_path, short):
    next(tmp_path.rglob("index.json")).write_text(json.dumps({"version": 99}))
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    for attempt in (store.load, lambda: store.save(short, ["fist"])):
        with pytest.raises(UserError, match="newer"):
            attempt()
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


@pytest.mark.parametrize(("hours_ago", "fresh"), [(0.5, True), (5, False), (-5, False)])
def test_a_recording_from_the_future_is_not_fresh(store, tmp_path, hours_ago, fresh):
    content = json.loads((index := next(tmp_path.rglob("index.json"))).read_text())
    content["sittings"][0]["made"] = (datetime.now(UTC) - timedelta(hours=hours_ago)).isoformat()
    index.write_text(json.dumps(content))
    assert (store.signal_quality(timedelta(hours=1)) is not None) == fresh


def test_a_recording_that_is_only_locked_stays_and_comes_back(store, tmp_path, short, monkeypatch):
    store.save(short[:1900], ["fist"])
    locked, unlocked = newest(tmp_path), gzip.open

    def opened(path):
        if path == locked:
            raise PermissionError
        return unlocked(path)

    with monkeypatch.context() as patch:
        patch.setattr(gzip, "open", opened)
        store.refit(short[:1800])
        assert (len(store.wizard_recording()), len(store.newest_recording())) == (2000, 1800)
    assert (len(store.wizard_recording()), len(store.newest_recording()), set_aside(tmp_path)) == (1900, 1900, [])


@pytest.mark.parametrize("stale", ["index.json", "index-copy.json"])
def test_an_index_that_reads_well_but_lacks_a_recording_gives_way_to_the_other(store, tmp_path, short, stale):
    old = (index := next(tmp_path.rglob(stale))).read_bytes()
    store.save(short[:1900], ["fist"])
    index.write_bytes(old)
    assert len(store.wizard_recording()) == 1900


def test_two_programs_that_save_at_once_lose_nothing(store, tmp_path, short, monkeypatch):
    other = threading.Thread(target=CalibrationStore(tmp_path).save, args=(short[:1900], ["fist"]))
    write = module.write_recording

    def slowly(recording, path):
        if not other.ident:
            other.start()
            other.join(0.2)
        write(recording, path)

    monkeypatch.setattr(module, "write_recording", slowly)
    store.save(short, ["fist"])
    other.join()
    assert len(store.wizard_recording()) == 1900
    spoil(newest(tmp_path))
    store.save(short, ["fist"])
    assert len(set_aside(tmp_path)) == 1


def test_a_program_that_was_killed_while_saving_holds_up_nobody(store, tmp_path, short, monkeypatch):
    monkeypatch.setattr(module, "_LOCK_TIMEOUT_S", 0)
    newest(tmp_path).with_name("saving.lock").touch()
    store.save(short[:1900], ["fist"])
    assert len(store.wizard_recording()) == 1900 and not list(tmp_path.rglob(".draft-*"))


def test_the_lock_of_a_slow_program_is_not_taken_over(store, tmp_path, short, monkeypatch):
    monkeypatch.setattr(module, "_LOCK_TIMEOUT_S", 0.05)
    before = len(store.wizard_recording())
    slow = acquire_lock(newest(tmp_path).with_name("saving.lock"), timeout_s=0)
    with closing(slow), pytest.raises(UserError, match="Another Myosphere is saving"):
        store.save(short[:1900], ["fist"])
    assert len(store.wizard_recording()) == before != 1900


def test_a_warm_up_is_not_added_to_a_calibration_that_it_was_not_judged_by(store, short, monkeypatch):
    judge = module.judge_warm_up
    monkeypatch.setattr(module, "judge_warm_up", lambda *given: store.save(short[:1900], ["fist"]) or judge(*given))
    with pytest.raises(UserError, match="changed meanwhile"):
        store.refit(short)
    assert len(store.newest_recording()) == 1900


def test_each_recording_is_looked_at_once_however_many_there_are(store, short, monkeypatch):
    store.refit(short)
    looks, is_sound = [], module._is_sound
    monkeypatch.setattr(module, "_is_sound", lambda path, *rest: looks.append(path) or is_sound(path, *rest))
    store.newest_recording()
    assert len(looks) == 2
