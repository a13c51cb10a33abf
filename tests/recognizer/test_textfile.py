import gzip

import pytest

from recognizer import UserError
from recognizer.textfile import read_text, write_atomically


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_western_text_reads_the_same_in_every_encoding(tmp_path, encoding):
    (tmp_path / "a").write_bytes("title: Größe – Zoë\r\n".encode(encoding))
    assert read_text(tmp_path / "a", 1000) == "title: Größe – Zoë\n"


@pytest.mark.parametrize("content", ["\nИрина".encode("cp1251"), "\n李明".encode("gbk"), "\nZoë ".encode() + b"\xff"])
def test_another_code_page_is_refused_and_not_garbled(tmp_path, content):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(UserError, match=r"line 2.*UTF-8"):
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
