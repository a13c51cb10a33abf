"""The recognizer thread."""

import logging
import threading
import time
from typing import Protocol, Self

from recognizer.gestures import REST, GestureEvent
from recognizer.live.fit_watch import Trouble
from recognizer.live.recognizer import Recognizer
from recognizer.live.subscription import Subscription, Topic
from recognizer.recording import RATE, Samples
from recognizer.sources.contract import Source
from recognizer.sources.paced import Clock

SILENCE_S = 0.2
"""Without samples for this long, the signal counts as lost."""

_CAPACITY = 30_000  # Ten minutes of events.
_READ_TIMEOUT_S = 0.02

_log = logging.getLogger(__name__)


class StreamingRecognizer(Protocol):
    @property
    def gestures(self) -> tuple[str, ...]: ...

    def restart(self, position: int = 0) -> None: ...

    def feed(self, samples: Samples) -> list[GestureEvent]: ...


class GestureStream:
    """Reads a source, recognizes, and publishes to any number of subscribers.

    `start` runs it in its own thread. With `threaded=False` the caller calls `pump` instead, which together
    with a manual clock makes a whole session repeatable. When the signal is lost, one rest event with
    confidence 0 ends the command in force.
    """

    def __init__(
        self,
        source: Source,
        recognizer: StreamingRecognizer | None = None,
        *,
        threaded: bool = True,
        clock: Clock = time.monotonic,
    ) -> None:
        self.source = source
        self.error: Exception | None = None
        """What stopped the thread, if anything did."""
        self._wanted = self._recognizer = recognizer
        self._threaded, self._clock = threaded, clock
        self._thread: threading.Thread | None = None
        self._stopping = threading.Event()
        self._events = Topic[GestureEvent](_CAPACITY)
        self._samples = Topic[Samples](_CAPACITY)
        self._position = 0
        self._heard_at: float | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def has_signal(self) -> bool:
        return self._heard_at is not None

    @property
    def gestures(self) -> tuple[str, ...]:
        return self._wanted.gestures if self._wanted else ()

    @property
    def trouble(self) -> Trouble | None:
        """Why a warm-up is due, if the recognizer can tell."""
        return self._wanted.trouble if isinstance(self._wanted, Recognizer) else None

    @property
    def notice(self) -> str:
        return self._wanted.notice if isinstance(self._wanted, Recognizer) else ""

    def subscribe(self) -> Subscription[GestureEvent]:
        return self._events.subscribe()

    def subscribe_samples(self) -> Subscription[Samples]:
        return self._samples.subscribe()

    def use(self, recognizer: StreamingRecognizer | None) -> None:
        """Change the recognizer, from any thread. With None, only samples are published."""
        self._wanted = recognizer

    def start(self) -> None:
        self.source.start()
        if self._threaded and self._thread is None:
            self._stopping.clear()
            self._thread = threading.Thread(target=self._run, name="recognizer", daemon=True)
            self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread:
            self._thread.join()
            self._thread = None
        self.source.stop()
        self._lose_signal()

    def pump(self, timeout: float = 0.0) -> None:
        """Handle the samples that have arrived."""
        samples = self.source.read(timeout)
        if (wanted := self._wanted) is not self._recognizer:
            self._end_command()
            self._recognizer = wanted
            if wanted:
                wanted.restart(self._position)
        if len(samples):
            self._heard_at = self._clock()
            self._position += len(samples)
            self._samples.publish([samples])
            if self._recognizer:
                self._events.publish(self._recognizer.feed(samples))
        elif self._heard_at is not None and self._clock() - self._heard_at > SILENCE_S:
            self._lose_signal()

    def _run(self) -> None:
        try:
            while not self._stopping.is_set():
                self.pump(_READ_TIMEOUT_S)
        except Exception as error:  # noqa: BLE001 - subscribers must hear of any failure
            _log.exception("The recognizer stopped.")
            self.error = error
            self._lose_signal()

    def _lose_signal(self) -> None:
        if self._heard_at is not None:
            self._heard_at = None
            self._end_command()

    def _end_command(self) -> None:
        if self._recognizer:
            self._events.publish([GestureEvent(max(self._position - 1, 0) / RATE, REST, 0.0, 0.0)])
            self._recognizer.restart(self._position)
