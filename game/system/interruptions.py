"""The ways in which a program is asked to end. Each becomes a KeyboardInterrupt, so that devices are released."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

# Ctrl-C; the system shutting down; the terminal being closed; and Ctrl-Break on Windows.
_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


_received: list[int] = []


@contextmanager
def interruptible() -> Iterator[None]:
    def interrupt(number: int, _: FrameType | None) -> None:
        _received.append(number)
        raise KeyboardInterrupt

    try:
        with _handled_by(interrupt):
            yield
    finally:
        _received.clear()


def was_interrupted() -> bool:
    """A library that is being imported may swallow the KeyboardInterrupt, or turn it into an error of its own."""
    return bool(_received)


def obey_interruption() -> None:
    if was_interrupted():
        raise KeyboardInterrupt


@contextmanager
def uninterrupted() -> Iterator[None]:
    """An interruption waits until the block has ended. One that was swallowed earlier is raised then too."""
    caught: list[int] = []
    with _handled_by(lambda number, _: caught.append(number)):
        yield
    if caught or was_interrupted():
        raise KeyboardInterrupt


@contextmanager
def _handled_by(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    wanted = _SIGNALS if threading.current_thread() is threading.main_thread() else []
    under_nohup = [each for each in wanted if each.name == "SIGHUP" and signal.getsignal(each) == signal.SIG_IGN]
    before = {each: signal.signal(each, handler) for each in wanted if each not in under_nohup}
    try:
        yield
    finally:
        for each, earlier in before.items():
            signal.signal(each, earlier)
