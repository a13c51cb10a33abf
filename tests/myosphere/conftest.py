from types import SimpleNamespace

import pytest

from myosphere import main


@pytest.fixture
def cli(capsys, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return SimpleNamespace(status=status, out=printed.out, err=printed.err)

    return run
