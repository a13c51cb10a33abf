"""Turns every request to end the program into a KeyboardInterrupt, so that devices are released on the way out."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

# These are sent by Ctrl-C, by a shutdown, by closing the terminal, and by Ctrl-Break on Windows.
_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


_received: list[int] = []


@contextmanager
def interruptible() -> Iterator[None]:
    """Raise KeyboardInterrupt for any of the signals that arrives inside the block, and remember that it came."""

    def interrupt(number: int, _: FrameType | None) -> None:
        _received.append(number)
        raise KeyboardInterrupt

    try:
        with _handled_by(interrupt):
            yield
    finally:
        _received.clear()


def was_interrupted() -> bool:
    """Return whether a signal has arrived, even if its KeyboardInterrupt was lost.

    A library that is being imported may swallow the exception, or turn it into an error of its own.
    """
    return bool(_received)


def obey_interruption() -> None:
    """Raise KeyboardInterrupt again if an earlier one was swallowed."""
    if was_interrupted():
        raise KeyboardInterrupt


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Delay any interruption until the block has ended. One that was swallowed earlier is raised then too."""
    caught: list[int] = []
    with _handled_by(lambda number, _: caught.append(number)):
        yield
    if caught or was_interrupted():
        raise KeyboardInterrupt


@contextmanager
def _handled_by(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    """Use `handler` for the signals inside the block. Python allows that only in the main thread."""
    wanted = _SIGNALS if threading.current_thread() is threading.main_thread() else []
    under_nohup = [each for each in wanted if each.name == "SIGHUP" and signal.getsignal(each) == signal.SIG_IGN]
    before = {each: signal.signal(each, handler) for each in wanted if each not in under_nohup}
    try:
        yield
    finally:
        for each, earlier in before.items():
            signal.signal(each, earlier)
