from contextlib import ExitStack

import pytest

from clinic import Store


@pytest.fixture
def computer(tmp_path_factory, clock):
    with ExitStack() as stack:
        yield lambda: stack.enter_context(Store(tmp_path_factory.mktemp("computer"), clock=clock))


@pytest.fixture
def clinic(computer):
    return computer()


@pytest.fixture
def post(tmp_path_factory):
    return tmp_path_factory.mktemp("post")
