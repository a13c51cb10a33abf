"""Plays the cues and cross-fades the music."""

import math
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from panda3d.core import AudioManager, AudioSound, Filename

from game.sound.cues import CUES, Cue, render_cue
from game.sound.device import open_device, switched_off
from game.sound.music import PIECES, render_music
from game.sound.studio import Studio

_FADE_S = 1.5
_REPEAT_S = 0.07  # A cue repeated sooner would only be louder.
_LAST_MIX_S = 0.05


@dataclass
class _Track:
    sound: AudioSound
    fade: float = 0.0


class Sounds:
    """Only the main thread may use it, and only one may be open at a time. Without a device it does nothing."""

    def __init__(self, enabled: bool = True) -> None:
        self._manager: AudioManager | None = None
        self._effects_gain = self._music_gain = 1.0
        self._clock = 0.0
        self._played_at: dict[Cue, float] = {}
        self._voices: list[AudioSound] = []
        self._wanted: str | None = None
        self._tracks: dict[str, _Track] = {}
        if enabled and not switched_off() and (manager := open_device()):
            with suppress(OSError):  # No temporary folder.
                self._studio = Studio()
                self._manager = manager
                manager.set_cache_limit(len(CUES))
                for cue in CUES:
                    self._studio.order(cue, partial(render_cue, cue))

    @property
    def available(self) -> bool:
        return self._manager is not None

    def play(self, cue: Cue) -> None:
        """A cue that is not synthesised yet is skipped."""
        if self._clock - self._played_at.get(cue, -math.inf) < _REPEAT_S:
            return
        # A new voice each time: restarting one that still rings would click.
        if voice := self._load(cue, AudioManager.SM_sample):
            voice.set_volume(self._effects_gain)
            voice.play()
            self._voices.append(voice)
            self._played_at[cue] = self._clock

    def music(self, name: str | None) -> None:
        """Cross-fade to "menu", "meadow", "canyon" or "night"; None or any other name fades to silence."""
        self._wanted = name if name in PIECES else None
        if self._manager and self._wanted:
            self._studio.order(self._wanted, partial(render_music, self._wanted))

    def set_volume(self, effects: float, music: float) -> None:
        self._effects_gain, self._music_gain = _gain(effects), _gain(music)
        for voice in self._voices:
            voice.set_volume(self._effects_gain)

    def update(self, dt: float) -> None:
        """Call it every frame: it feeds the music to the device."""
        if not self._manager:
            return
        self._clock += dt
        self._voices = [voice for voice in self._voices if voice.status() == AudioSound.PLAYING]
        self._start_music()
        for name, track in list(self._tracks.items()):
            if name != self._wanted and track.fade == 0:
                self._tracks.pop(name).sound.stop()
                continue
            track.fade = min(1.0, max(0.0, track.fade + (dt if name == self._wanted else -dt) / _FADE_S))
            track.sound.set_volume(self._music_gain * math.sin(math.pi / 2 * track.fade))  # Equal power.
        self._manager.update()

    def close(self) -> None:
        if not self._manager:
            return
        manager, self._manager = self._manager, None
        for sound in [*self._voices, *(track.sound for track in self._tracks.values())]:
            sound.set_volume(0)
        time.sleep(_LAST_MIX_S)  # OpenAL ramps a change of volume, but cuts a stop short with a click.
        self._voices.clear()
        self._tracks.clear()
        manager.shutdown()
        self._studio.close()

    def _start_music(self) -> None:
        name = self._wanted
        # Streamed, because loading a whole piece would hold up a frame.
        if name and name not in self._tracks and (sound := self._load(name, AudioManager.SM_stream)):
            sound.set_loop(True)
            sound.set_volume(0)
            sound.play()
            self._tracks[name] = _Track(sound)

    def _load(self, name: str, mode: int) -> AudioSound | None:
        if self._manager and (path := self._studio.finished(name)):
            return self._manager.get_sound(Filename.from_os_specific(str(path)), False, mode)
        return None


def _gain(volume: float) -> float:
    """Half the volume sounds about half as loud."""
    return float(min(1.0, max(0.0, volume)) ** 1.6)
