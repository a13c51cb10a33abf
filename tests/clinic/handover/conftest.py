"""Fixtures for several computers that exchange files."""

from contextlib import ExitStack

import pytest

from clinic import Store


@pytest.fixture
def computer(tmp_path_factory, clock):
    """Give a function that opens a store in a new data folder, as on another computer."""
    with ExitStack() as stack:
        yield lambda: stack.enter_context(Store(tmp_path_factory.mktemp("computer"), clock=clock))


@pytest.fixture
def clinic(computer):
    return computer()


@pytest.fixture
def post(tmp_path_factory):
    """Give a folder through which hand-over files travel."""
    return tmp_path_factory.mktemp("post")
