import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from myosphere_core.errors import UserError
from myosphere_core.settings import read_settings

MEANT = {"version": 1, "volume": 0.5, "on": True, "folder": "C:\\new\\Zoë #1, }"}
CLEAN = json.dumps(MEANT, indent=1, ensure_ascii=False)


def read(folder, text, encoding="utf-8"):
    (folder / "a.json").write_bytes(text.encode(encoding))
    return read_settings(folder / "a.json")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("volume", "Volume").replace("true", "True"),
        CLEAN.replace("0.5", "0,5"),
        CLEAN.replace("\\\\", "\\"),
        CLEAN.replace('"on"', "“on”"),
        CLEAN.replace('"on"', "„on“").replace(": ", ":\xa0"),
        "// was {0,7}\n" + CLEAN.replace("0.5,", "0,5 /* half\nof it */,"),
        "My settings\n\n" + CLEAN.replace("\n}", ", // the last\n}"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_as_people_edit_them(tmp_path, text, encoding):
    assert read(tmp_path, text.replace("\n", "\r\n"), encoding) == MEANT


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Title\n" + CLEAN.replace("0.5", "half"), "line 4"),
        (CLEAN.replace('"on"', '"VOLUME"'), "'volume' is given twice"),
        ("[1]", "no settings"),
        ('{"a":' * 5000, "nested"),
        (" " * 70_000, "limit of 64 KB"),
    ],
    ids=range(5),
)
def test_what_cannot_be_read_names_its_cause(tmp_path, text, cause):
    with pytest.raises(UserError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize("folder", ["D:\\", "C:\\new\\Mon\xa0Drive\\", "\\\\nas\\share\\"])
def test_a_pasted_path_may_end_in_a_backslash(tmp_path, folder):
    assert read(tmp_path, f'{{"folder": "{folder}", "on": true}}') == {"folder": folder, "on": True}


TEXT = st.text('a1,#/"\\{}[]“” é', max_size=8)


@given(TEXT, st.one_of(TEXT, st.floats(allow_nan=False), st.lists(st.integers()), st.dictionaries(TEXT, TEXT)))
def test_whatever_is_written_reads_back(tmp_path, text, value):
    settings = {"text": text, "value": value}
    assert read(tmp_path, json.dumps(settings, separators=(",", ":"), ensure_ascii=False)) == settings
