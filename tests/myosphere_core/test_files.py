import gzip
import os
import re
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from myosphere_core import files
from myosphere_core.errors import UserError
from myosphere_core.files import read_text, write_atomically
from myosphere_core.spreadsheet import spreadsheet_text, unguarded_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_western_text_reads_the_same_in_every_encoding(tmp_path, encoding):
    (tmp_path / "a").write_bytes("title: Größe – Zoë\r\n".encode(encoding))
    assert read_text(tmp_path / "a", 1000) == "title: Größe – Zoë\n"


@pytest.mark.parametrize("content", ["\nИрина".encode("cp1251"), "\n李明".encode("gbk"), "\nZoë ".encode() + b"\xff"])
def test_another_code_page_is_refused_and_not_garbled(tmp_path, monkeypatch, content):
    monkeypatch.setattr(files.locale, "getencoding", lambda: "cp1252")
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(UserError, match=r"line 2.*UTF-8"):
        read_text(tmp_path / "a", 1000)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_damage_in_a_marked_file_is_found_at_its_line(tmp_path, encoding):
    (tmp_path / "a").write_bytes("one\ntwo\nZoë".encode(encoding)[:-1])
    with pytest.raises(UserError, match="damaged at line 3"):
        read_text(tmp_path / "a", 1000)


def test_the_limit_holds_after_unpacking(tmp_path):
    (tmp_path / "a").write_bytes(gzip.compress(b"1" * 10**6))
    with pytest.raises(UserError, match="limit"):
        read_text(tmp_path / "a", 10**5)


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(UserError, match="cannot be written"):
        write_atomically(tmp_path / "folder", b"x")
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]


@pytest.mark.parametrize("start", [b"PK\x03\x04", b"MATLAB 5.0 MAT-file", b"{\\rtf1"])
def test_a_workbook_or_document_is_named_as_such(tmp_path, start):
    (tmp_path / "a").write_bytes(start + b" 1,2,3")
    with pytest.raises(UserError, match="workbook, document"):
        read_text(tmp_path / "a", 1000)


@pytest.mark.parametrize(("refusals", "content"), [(3, b"new"), (99, b"old")])
def test_a_file_that_windows_holds_open_is_waited_for(tmp_path, monkeypatch, refusals, content):
    path, replace, pauses = tmp_path / "a", Path.replace, []
    path.write_bytes(b"old")

    def held_open(draft, target):
        if len(pauses) >= refusals:
            return replace(draft, target)
        error = PermissionError(13, "Access is denied")
        error.winerror = 5
        raise error

    monkeypatch.setattr(Path, "replace", held_open)
    monkeypatch.setattr(files.time, "sleep", pauses.append)
    if content == b"new":
        write_atomically(path, b"new")
    else:
        with pytest.raises(UserError, match="Close the program"):
            write_atomically(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no file modes")
def test_a_new_file_follows_the_umask_and_a_replaced_one_keeps_its_mode(tmp_path):
    before = os.umask(0o027)
    try:
        write_atomically(tmp_path / "a", b"x")
        assert (tmp_path / "a").stat().st_mode & 0o777 == 0o640
        (tmp_path / "a").chmod(0o600)
        write_atomically(tmp_path / "a", b"y")
        assert (tmp_path / "a").stat().st_mode & 0o777 == 0o600
    finally:
        os.umask(before)


@given(st.text("=+-@＝'\"; \t\na", max_size=8))
def test_guarded_text_starts_no_formula_and_can_be_read_back(text):
    guarded = spreadsheet_text(text)
    assert not any(cell.lstrip(' "').startswith(tuple("=+-@＝")) for cell in re.split("[;\t\n]", guarded))
    assert unguarded_text(guarded) == text


@pytest.mark.parametrize(("name", "page"), [("Ирина", "cp1251"), ("李明", "cp936"), ("Michał", "cp1250")])
def test_windows_own_code_page_is_read(tmp_path, monkeypatch, name, page):
    monkeypatch.setattr(files.locale, "getencoding", lambda: page)
    (tmp_path / "a").write_bytes(name.encode(page))
    assert read_text(tmp_path / "a", 1000) == name
