import json
from datetime import UTC, datetime, timedelta

import pytest

from recognizer import UserError
from recognizer.calibration import CalibrationStore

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


def test_a_damaged_warm_up_is_passed_over_and_kept(store, tmp_path, short):
    store.refit(short)
    content = spoil(newest(tmp_path))
    assert store.load().gestures == ("fist",)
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
