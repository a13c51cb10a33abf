"""Finger angles from a Leap Motion's WebSocket service."""

import json
import math
import threading
import time
from contextlib import suppress
from typing import Any

import numpy as np

from myosphere_core.arrays import Floats

PORT = 6437
OUT_OF_VIEW = "The hand is out of view. Hold it over the Leap."

_NO_SERVICE = (
    "The Leap's service does not answer. Up to Orion 4.1, allow web apps in its control panel; "
    "newer versions need Ultraleap's WebSocket bridge."
)
_NO_FRAMES = "The Leap sends nothing. Check its cable."
_GREETINGS = ('{"background":true}', '{"focused":true}')  # The bridge compares the exact text.
_FRESH_S, _SILENCE_S, _RETRY_S = 0.15, 2.0, 0.5


def finger_angles(frame: Any, arm: str) -> Floats | None:
    """Each finger's flexion at its base in degrees, thumb first. None unless that whole hand is in the frame."""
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
    """Follows one hand from its own thread, and reconnects by itself. The service is on this computer."""

    name = "Leap"

    def __init__(self, arm: str = "right", port: int = PORT) -> None:
        self._arm, self._url = arm, f"ws://127.0.0.1:{port}/v6.json"
        self._newest: tuple[float, Floats | None] = -math.inf, None
        self._problem = "Looking for the Leap."
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="leap", daemon=True)
        self._thread.start()

    @property
    def angles(self) -> Floats | None:
        heard_at, angles = self._newest
        return angles if time.monotonic() - heard_at < _FRESH_S else None

    @property
    def problem(self) -> str:
        return "" if self.angles is not None else self._problem or _NO_FRAMES

    def close(self) -> None:
        self._stopping.set()
        self._thread.join(2 * _SILENCE_S)

    def _run(self) -> None:
        from websockets.exceptions import WebSocketException
        from websockets.sync.client import connect

        while not self._stopping.is_set():
            try:
                with connect(self._url, proxy=None, open_timeout=_SILENCE_S, close_timeout=_RETRY_S) as service:
                    self._problem = _NO_FRAMES
                    for greeting in _GREETINGS:
                        service.send(greeting)
                    while not self._stopping.is_set():
                        with suppress(TimeoutError):
                            self._hear(service.recv(_FRESH_S))
            except (OSError, WebSocketException):
                self._problem = _NO_SERVICE
                self._stopping.wait(_RETRY_S)

    def _hear(self, message: str | bytes) -> None:
        try:
            frame = json.loads(message)
        except (ValueError, RecursionError):
            return
        if isinstance(frame, dict) and "hands" in frame:
            angles = finger_angles(frame, self._arm)
            self._newest, self._problem = (time.monotonic(), angles), OUT_OF_VIEW if angles is None else ""
