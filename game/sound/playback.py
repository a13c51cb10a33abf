"""Plays the sound effects and cross-fades the music."""

import math
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from panda3d.core import AudioManager, AudioSound, Filename

from game.sound.background_renderer import BackgroundRenderer
from game.sound.device import open_device, switched_off
from game.sound.effects import SOUND_EFFECTS, SoundEffect, render_effect
from game.sound.music import MUSIC_LOOPS, render_music
from game.sound.rolling import render_rolling, rolling_gain, rolling_rate

_FADE_S = 1.5  # A cross-fade between two music loops takes this long.
_REPEAT_S = 0.07  # An effect that is repeated sooner than this would only sound louder.
_ROLLING = "rolling"
_ROLLING_EASE_S = 0.12  # The rolling sound follows the speed with this time constant, so that it never clicks.
_LAST_MIX_S = 0.05  # On closing, the device gets this long to fade to silence.


@dataclass
class _PlayingLoop:
    """A music loop that is playing. `fade` runs from 0 (silent) to 1 (full volume)."""

    sound: AudioSound
    fade: float = 0.0


class Sounds:
    """The game's sound output. Without a sound device it does nothing.

    Only the main thread may use it, and only one may be open at a time.
    """

    def __init__(self, enabled: bool = True) -> None:
        self._manager: AudioManager | None = None
        self._effects_gain = self._music_gain = 1.0
        self._clock = 0.0
        self._played_at: dict[SoundEffect, float] = {}
        self._voices: list[AudioSound] = []
        self._wanted: str | None = None
        self._tracks: dict[str, _PlayingLoop] = {}
        self._rolling: AudioSound | None = None
        self._speed = self._wanted_speed = 0.0
        if enabled and not switched_off() and (manager := open_device()):
            with suppress(OSError):  # Without a temporary folder, the game stays silent.
                self._renderer = BackgroundRenderer()
                self._manager = manager
                manager.set_cache_limit(len(SOUND_EFFECTS) + 1)
                for effect in SOUND_EFFECTS:
                    self._renderer.request(effect, partial(render_effect, effect))
                self._renderer.request(_ROLLING, render_rolling)

    @property
    def available(self) -> bool:
        return self._manager is not None

    def play(self, effect: SoundEffect, rate: float = 1.0) -> None:
        """Play a sound effect, or skip it if it has not been synthesised yet. A `rate` of 2 is an octave higher."""
        if self._clock - self._played_at.get(effect, -math.inf) < _REPEAT_S:
            return
        # Each play gets a new voice, because restarting one that still rings would click.
        if voice := self._load(effect, AudioManager.SM_sample):
            voice.set_volume(self._effects_gain)
            voice.set_play_rate(rate)
            voice.play()
            self._voices.append(voice)
            self._played_at[effect] = self._clock

    def roll(self, speed: float) -> None:
        """Make the sound of a sphere that rolls at `speed`, from 0 (silent) to 1 (its fastest), from now on."""
        self._wanted_speed = min(max(speed, 0.0), 1.0)

    def music(self, name: str | None) -> None:
        """Cross-fade to "menu", "meadow", "canyon" or "night"; None or any other name fades to silence."""
        self._wanted = name if name in MUSIC_LOOPS else None
        if self._manager and self._wanted:
            self._renderer.request(self._wanted, partial(render_music, self._wanted))

    def set_volume(self, effects: float, music: float) -> None:
        self._effects_gain, self._music_gain = _gain(effects), _gain(music)
        for voice in self._voices:
            voice.set_volume(self._effects_gain)

    def update(self, dt: float) -> None:
        """Call this in every frame, because it feeds the music to the device."""
        if not self._manager:
            return
        self._clock += dt
        self._voices = [voice for voice in self._voices if voice.status() == AudioSound.PLAYING]
        self._start_music()
        self._follow_speed(dt)
        for name, track in list(self._tracks.items()):
            if name != self._wanted and track.fade == 0:
                self._tracks.pop(name).sound.stop()
                continue
            track.fade = min(1.0, max(0.0, track.fade + (dt if name == self._wanted else -dt) / _FADE_S))
            # The sine keeps the total power constant during a cross-fade.
            track.sound.set_volume(self._music_gain * math.sin(math.pi / 2 * track.fade))
        self._manager.update()

    def close(self) -> None:
        if not self._manager:
            return
        manager, self._manager = self._manager, None
        if self._rolling:
            self._voices.append(self._rolling)
            self._rolling = None
        for sound in [*self._voices, *(track.sound for track in self._tracks.values())]:
            sound.set_volume(0)
        time.sleep(_LAST_MIX_S)  # OpenAL ramps a change of volume, but cuts a stop short with a click.
        self._voices.clear()
        self._tracks.clear()
        manager.shutdown()
        self._renderer.close()

    def _follow_speed(self, dt: float) -> None:
        self._speed += (self._wanted_speed - self._speed) * min(dt / _ROLLING_EASE_S, 1.0)
        gain = self._effects_gain * rolling_gain(self._speed)
        if gain and not self._rolling and (sound := self._load(_ROLLING, AudioManager.SM_sample)):
            self._rolling = sound
            sound.set_loop(True)
            sound.set_volume(0)
            sound.play()
        elif self._rolling and (gain or self._rolling.get_volume()):
            self._rolling.set_volume(gain)
            self._rolling.set_play_rate(rolling_rate(self._speed))
        elif self._rolling:
            self._rolling.stop()
            self._rolling = None

    def _start_music(self) -> None:
        name = self._wanted
        # Music is streamed, because loading a whole loop would delay a frame.
        if name and name not in self._tracks and (sound := self._load(name, AudioManager.SM_stream)):
            sound.set_loop(True)
            sound.set_volume(0)
            sound.play()
            self._tracks[name] = _PlayingLoop(sound)

    def _load(self, name: str, mode: int) -> AudioSound | None:
        if self._manager and (path := self._renderer.file_of(name)):
            return self._manager.get_sound(Filename.from_os_specific(str(path)), False, mode)
        return None


def _gain(volume: float) -> float:
    """Turn a volume from 0 to 1 into a gain, so that half the volume sounds about half as loud."""
    return float(min(1.0, max(0.0, volume)) ** 1.6)
