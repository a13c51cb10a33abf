"""Tests of `myosphere levels`."""

from pathlib import Path

import pytest

from myosphere.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("MYOSPHERE_HOME", str(tmp_path))
    return lambda *arguments: (main(["levels", *arguments]), *capsys.readouterr())


def test_a_copy_is_listed_and_checked_and_never_overwrites(run):
    first = Path(run("copy", "01-meadow")[1].strip())
    first.write_text("version: 1\ntitle: Zoë\ntrack: [gap]\n", encoding="utf-8")
    copies = [Path(run("copy", name)[1].strip()) for name in ("01-meadow", "my-meadow")]
    assert [path.name for path in (first, *copies)] == ["my-meadow.yaml", "my-meadow-2.yaml", "my-meadow-3.yaml"]
    status, out, _ = run()
    assert (status, len(out.splitlines()), out.count("Zoë")) == (0, 52 + 3, 2)
    status, out, _ = run("check", str(first), "my-meadow-3")
    assert (status, out.count("can be finished")) == (0, 2)


def test_an_error_fails_the_check_and_the_other_files_are_still_checked(run, tmp_path):
    (tmp_path / "bad.yaml").write_text("version: 1\ntitle: Bad\ntrack: [gapp]\n")
    status, out, err = run("check", str(tmp_path / "bad.yaml"), "01-meadow")
    assert status == 1
    assert "line 3" in err
    assert out.startswith("01-meadow: can be finished")


def test_the_error_in_an_own_level_is_found_by_its_id(run):
    Path(run("copy", "01-meadow")[1].strip()).write_text("version: 1\ntitle: Bad\ntrack: [gapp]\n")
    status, _, err = run("check", "my-meadow")
    assert status == 1 and "line 3" in err


def test_a_copy_keeps_a_name_of_digits(run):
    first = Path(run("copy", "01-meadow")[1].strip())
    first.rename(first.with_stem("007"))
    assert Path(run("copy", "007")[1].strip()).name == "my-007.yaml"


def test_copying_an_unknown_level_names_the_known_ones(run):
    status, _, err = run("copy", "../moon")
    assert status == 1
    assert "12-moon" in err


def test_the_demo_finds_an_own_level_by_its_id(run, cli):
    Path(run("copy", "01-meadow")[1].strip()).write_text("version: 1\ntitle: Bad\ntrack: [gapp]\n")
    assert "line 3" in cli("demo", "--headless", "--level", "my-meadow").err
