"""The devices that measure finger angles: a Leap Motion, through its WebSocket service, or a glove's sensors."""

import json
import math
import threading
import time
from contextlib import suppress
from typing import Any, Protocol

import numpy as np

from clinic import Plan
from myosphere.glove.provider import ExoGloveProvider, no_gestures
from myosphere_core.arrays import Floats
from myosphere_core.glove import FINGERS


class Tracker(Protocol):
    """A device that measures the five fingers. While it cannot, `fault` says why in a sentence."""

    @property
    def name(self) -> str: ...

    @property
    def angles(self) -> Floats | None:
        """The present angles in degrees, thumb first, or None while they are not known."""
        ...

    @property
    def fault(self) -> str: ...

    def close(self) -> None: ...


PORT = 6437
OUT_OF_VIEW = "The hand is out of view. Hold it over the Leap."

_NO_SERVICE = (
    "The Leap's service does not answer. Up to Orion 4.1, allow web apps in its control panel; "
    "newer versions need Ultraleap's WebSocket bridge."
)
_NO_FRAMES = "The Leap sends nothing. Check its cable."
_GREETINGS = ('{"background":true}', '{"focused":true}')  # The bridge compares the exact text.
# Angles count for `_FRESH_S`. A try to connect may take `_SILENCE_S`, and the next follows after `_RETRY_S`.
_FRESH_S, _SILENCE_S, _RETRY_S = 0.15, 2.0, 0.5


def finger_angles(frame: Any, arm: str) -> Floats | None:
    """Return each finger's flexion at its base in degrees, thumb first, or None if that hand is not all there."""
    try:
        hand = next(hand for hand in frame["hands"] if hand.get("type", arm) == arm)
        fingers = {finger["type"]: finger for finger in frame["pointables"] if finger["handId"] == hand["id"]}
        normal, forward = np.array([hand["palmNormal"], hand["direction"]], float)
        # The Leap's thumb has no metacarpal of its own, so its joint lies one further out.
        near, far = _bone(fingers[0], "mcp", "pip"), _bone(fingers[0], "pip", "dip")
        angles = [math.atan2(np.linalg.norm(np.cross(near, far)), near @ far)]
        angles += [math.atan2((bone := _bone(fingers[i], "mcp", "pip")) @ normal, bone @ forward) for i in range(1, 5)]
    except (StopIteration, KeyError, TypeError, ValueError, AttributeError, OverflowError):
        return None
    return np.degrees(angles) if np.isfinite(angles).all() else None


def _bone(finger: Any, start: str, end: str) -> Floats:
    ends = np.array([finger[f"{start}Position"], finger[f"{end}Position"]], float).reshape(2, 3)
    bone: Floats = ends[1] - ends[0]
    return bone


class Leap:
    """A Leap Motion on this computer. It follows one hand from its own thread, and reconnects by itself."""

    name = "Leap"

    def __init__(self, arm: str = "right", port: int = PORT) -> None:
        self._arm, self._url = arm, f"ws://127.0.0.1:{port}/v6.json"
        self._newest: tuple[float, Floats | None] = -math.inf, None
        self._fault = "Looking for the Leap."
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="leap", daemon=True)
        self._thread.start()

    @property
    def angles(self) -> Floats | None:
        heard_at, angles = self._newest
        return angles if time.monotonic() - heard_at < _FRESH_S else None

    @property
    def fault(self) -> str:
        return "" if self.angles is not None else self._fault or _NO_FRAMES

    def close(self) -> None:
        self._stopping.set()
        self._thread.join(2 * _SILENCE_S)

    def _run(self) -> None:
        from websockets.exceptions import WebSocketException
        from websockets.sync.client import connect

        while not self._stopping.is_set():
            try:
                with connect(self._url, proxy=None, open_timeout=_SILENCE_S, close_timeout=_RETRY_S) as service:
                    self._fault = _NO_FRAMES
                    for greeting in _GREETINGS:
                        service.send(greeting)
                    while not self._stopping.is_set():
                        with suppress(TimeoutError):
                            self._hear(service.recv(_FRESH_S))
            except (OSError, WebSocketException):
                self._fault = _NO_SERVICE
                self._stopping.wait(_RETRY_S)

    def _hear(self, message: str | bytes) -> None:
        try:
            frame = json.loads(message)
        except (ValueError, RecursionError):
            return
        if isinstance(frame, dict) and "hands" in frame:
            angles = finger_angles(frame, self._arm)
            self._newest, self._fault = (time.monotonic(), angles), OUT_OF_VIEW if angles is None else ""


_CLOSED_DEGREES = 75.0  # A glove measures closure, so its angles are nominal.


class GloveTracker:
    """A glove's sensors as a source of finger angles. It has no plan, so its motors stay off."""

    name = "Glove"

    def __init__(self, port: str) -> None:
        self._glove = ExoGloveProvider().open(port, Plan(), no_gestures)

    @property
    def angles(self) -> Floats | None:
        """The nominal angles in degrees. The linear glove has no thumb, which then reads 0."""
        closures = self._glove.state.closures
        return _CLOSED_DEGREES * np.array([closures.get(finger, 0.0) for finger in FINGERS]) if closures else None

    @property
    def fault(self) -> str:
        return self._glove.state.reason if self.angles is None else ""

    def close(self) -> None:
        self._glove.close()
