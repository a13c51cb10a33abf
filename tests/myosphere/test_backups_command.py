"""Tests of `myosphere backups`."""

from clinic import Store
from myosphere.cli import main
from tests.clinic import damage


def test_a_damaged_log_is_put_right_from_the_command_line(home, capsys):
    with Store(home) as store:
        ann = store.add_patient("Ann")
    assert main(["backups", "restore"]) == 1
    assert main(["backups", "make"]) == 0
    damage.scramble(home)
    assert main(["backups", "make"]) == main(["backups", "restore", "7"]) == 1
    assert main(["backups", "restore"]) == 0
    capsys.readouterr()
    assert main(["backups"]) == 0
    aside, made = capsys.readouterr().out.splitlines()
    assert "Damaged data, set aside" in aside and "1 patient, 0 rounds" in made
    with Store(home) as store:
        assert store.patients() == [ann]


def test_starting_anew_with_no_log_says_so(home, capsys, monkeypatch):
    monkeypatch.setenv("MYOSPHERE_HOME", str(missing := home / "missing"))
    assert main(["backups", "restore", "--empty"]) == 1
    assert "There is no log in" in capsys.readouterr().err and not missing.exists()
