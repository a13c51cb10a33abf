"""Chooses the quality of the picture that this computer can draw smoothly."""

from statistics import median

from game.system.quality import QUALITIES, Quality

_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swrast", "software", "gdi generic", "basic render")
_SLOW_FRAME_S = 1 / 40  # Below 40 frames a second, steering begins to feel late.
# A software renderer takes the processor from the recognizer, and its frames vary. So its usual frame must leave room
# for the slower ones to keep up with a 60 Hz display.
_SLOW_SOFTWARE_FRAME_S = 1 / 75
_WARM_UP_FRAMES = 5  # A new scene's first frames are slow, since its shapes are still on their way to the renderer.
_JUDGED_S, _JUDGED_FRAMES = 1.5, 8  # A verdict rests on at least this much, so that one stall does not decide it.
_WORTHWHILE = 0.93  # A lower quality is kept only if it shortens the frames to this share or less.


def draws_in_software(renderer: str) -> bool:
    return any(name in renderer.lower() for name in _SOFTWARE_RENDERERS)


class QualityGovernor:
    """Lowers `quality` a step at a time while frames are slow.

    If a step does not help, as when a 30 Hz display sets the pace, it is taken back and the quality stays for good.
    In software a step always helps, and is kept. There is no other way up, so the picture cannot flicker between two
    qualities.
    """

    def __init__(self, quality: Quality, *, adapts: bool = True, in_software: bool = False) -> None:
        self._in_software = in_software
        self._slow_s = _SLOW_SOFTWARE_FRAME_S if in_software else _SLOW_FRAME_S
        self.quality, self._adapts = quality, adapts
        self._frames: list[float] = []
        self._before_step_s: float | None = None

    def scene_changed(self) -> None:
        """Forget the frames so far, because those of another scene cannot be compared with them."""
        self._frames, self._before_step_s = [], None

    def observe(self, frame_s: float) -> None:
        """Take note of how long a frame with a 3D scene took."""
        if not self._adapts:
            return
        self._frames.append(frame_s)
        judged = self._frames[_WARM_UP_FRAMES:]
        if len(judged) < _JUDGED_FRAMES or sum(judged) < _JUDGED_S:
            return
        usual_s, before_s, index = median(judged), self._before_step_s, QUALITIES.index(self.quality)
        self.scene_changed()
        if before_s is not None and usual_s > _WORTHWHILE * before_s and not self._in_software:
            self.quality, self._adapts = QUALITIES[index - 1], False
        elif usual_s > self._slow_s and index + 1 < len(QUALITIES):
            self.quality, self._before_step_s = QUALITIES[index + 1], usual_s
