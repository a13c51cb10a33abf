"""A Leap Motion service on a loopback port."""

import json
import math
import threading
from contextlib import suppress

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve


def frame_of(degrees, side="right"):
    """Make a frame of a palm-down hand that points along minus z, with its fingers listed out of order."""
    if degrees is None:
        return {"id": 1, "hands": [], "pointables": []}
    fingers = []
    for kind, angle in enumerate(map(math.radians, degrees)):
        bent = [0, -40 * math.sin(angle), -40 * math.cos(angle)]
        joints = ([0, 0, 40], [0, 0, 0], bent) if kind == 0 else ([0, 0, 0], bent, [2 * part for part in bent])
        names = ("mcpPosition", "pipPosition", "dipPosition")
        fingers.append({"handId": 7, "type": kind, **dict(zip(names, joints, strict=True))})
    hand = {"id": 7, "type": side, "palmNormal": [0, -1, 0], "direction": [0, 0, -1]}
    return {"id": 1, "hands": [hand], "pointables": fingers[::-1]}


class FakeLeap:
    """Sends `next_frame()` every 10 ms to a client that connects to /v6.json and sends the two exact requests."""

    def __init__(self, next_frame, port=0):
        self._next_frame, self._closing = next_frame, threading.Event()
        self._server = serve(self._talk, "127.0.0.1", port)
        self.port = self._server.socket.getsockname()[1]

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()

    def _talk(self, client):
        with suppress(ConnectionClosed):
            client.send('{"version":6}')
            if client.request.path != "/v6.json" or {client.recv(), client.recv()} != {
                '{"background":true}',
                '{"focused":true}',
            }:
                return
            client.send('{"event":{"type":"deviceEvent","state":{"attached":true}}}')
            while not self._closing.wait(0.01):
                frame = self._next_frame()
                client.send(frame if isinstance(frame, str) else json.dumps(frame))
