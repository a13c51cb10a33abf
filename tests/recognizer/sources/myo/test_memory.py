import json

import pytest

from recognizer.sources.myo.faults import LinkError
from recognizer.sources.myo.link import NearbyArmband
from recognizer.sources.myo.memory import ArmbandMemory
from tests.recognizer.sources.myo.helpers import MINE, OTHER

MACOS = "243E23AE-4A99-406C-B317-18F1BD7B4CBE"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "armband.json"


def heard(*addresses):
    return [NearbyArmband(address, -50) for address in addresses]


def test_changing_the_link_does_not_let_a_stranger_in(path):
    ArmbandMemory(path).remember("dongle", MINE)
    assert ArmbandMemory(path).pick("bluetooth", heard(OTHER, MINE)) == MINE
    with pytest.raises(LinkError, match="another armband"):
        ArmbandMemory(path).pick("bluetooth", heard(OTHER))


def test_macos_has_an_address_of_its_own_and_a_new_choice_replaces_both(path):
    memory = ArmbandMemory(path)
    memory.remember("dongle", MINE)
    memory.remember("bluetooth", memory.pick("bluetooth", heard(MACOS)))
    assert json.loads(path.read_text()) == {"version": 1, "addresses": {"dongle": MINE, "bluetooth": MACOS}}
    memory.choose(OTHER)
    memory.remember("dongle", MINE)  # This connection was already under way.
    assert not memory.wants(MINE)
    memory.remember("dongle", OTHER)
    assert json.loads(path.read_text())["addresses"] == {"dongle": OTHER}


def test_a_given_address_beats_the_remembered_one_however_it_is_typed(path):
    ArmbandMemory(path).remember("dongle", OTHER)
    assert ArmbandMemory(path, " c2-52-f5-37-29-5d ").pick("dongle", heard(OTHER, MINE)) == MINE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_reads_the_file_as_notepad_saves_it(path, encoding):
    path.write_text(json.dumps({"version": 1, "addresses": {"dongle": MINE.lower()}}), encoding=encoding)
    assert ArmbandMemory(path).wants(MINE)


@pytest.mark.parametrize(
    "content",
    [b"", b"\0\1\2", b"[]", b"[" * 50000, b'{"version": 1, "addresses": {"dongle": 5}}'],
    ids=["empty", "binary", "list", "nested", "number"],
)
def test_a_damaged_file_is_kept_aside(path, content):
    path.write_bytes(content)
    ArmbandMemory(path).remember("dongle", MINE)
    assert path.with_name("armband.json.damaged").read_bytes() == content
    assert ArmbandMemory(path).wants(MINE)


def test_a_newer_file_is_left_untouched(path):
    path.write_text('{"version": 2}')
    memory = ArmbandMemory(path)
    memory.remember("dongle", MINE)
    assert memory.wants(MINE)
    assert path.read_text() == '{"version": 2}'


def test_an_unwritable_place_only_warns(path, caplog):
    path.write_text("a file where a folder should be")
    memory = ArmbandMemory(path / "armband.json")
    memory.remember("dongle", MINE)
    assert memory.wants(MINE)
    assert "cannot be remembered" in caplog.text
