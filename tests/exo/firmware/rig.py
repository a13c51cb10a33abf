"""A link and a simulated glove, on a clock that the test advances."""

from exo.link.link import GloveLink
from exo.simulator.glove import SimulatedGlove

CLOSING = {"soft": ("close", 1.0), "linear": 7.0}


class LinkRig:
    def __init__(self, kind, **options):
        self.kind, self.now = kind, 0.0
        self.glove = SimulatedGlove(kind, lambda: self.now, **options)
        self.link = GloveLink(self.glove, lambda: self.now)
        self.run(0.1)

    def run(self, seconds, polling=True, check=lambda: None):
        for _ in range(round(seconds / 0.02)):
            for _ in range(2):
                self.now += 0.01
                self.glove.catch_up()
                check()
            if polling:
                self.link.poll()

    def start(self, limits=(0.1, 0.8)):
        self.link.set_limits(dict.fromkeys(self.link.hello.fingers, limits))
        self.link.arm()
        return self

    def close_hand(self):
        self.link.drive(dict.fromkeys(self.link.hello.fingers, CLOSING[self.kind]))
        return self
