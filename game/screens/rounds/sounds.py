"""What a round sounds like. Every sound goes with something on screen."""

import math
from collections.abc import Iterable

from game.rules.drive.round import DriveRound
from game.rules.messages import EventKind, RoundEvent
from game.session.coach import Coach
from game.session.play import Play
from game.sound.effects import STAR_STEPS, SoundEffect
from game.sound.playback import Sounds

_EFFECTS: dict[EventKind, SoundEffect] = {
    "accepted": "accepted",
    "miss": "missed",
    "bump": "bump",
    "jump": "jump",
    "land": "land",
    "checkpoint": "checkpoint",
    "fall": "fall",
    "respawn": "respawn",
    "finished": "finished",
}
_TOP_SPEED = 5.0  # The rolling sound is at its highest at this many m/s.
_LOW_SHINE = 0.5  # Getting the shine back is only heard if it had sunk below this, or every rest would chime.


class RoundSounds:
    def __init__(self, sounds: Sounds, play: Play, coach: Coach) -> None:
        self._sounds, self._play, self._coach = sounds, play, coach
        self._stars_in_a_row = 0
        self._repetitions = play.repetitions
        self._shine_was_low = False

    def update(self, events: Iterable[RoundEvent]) -> None:
        for event in events:
            self._sound(event)
        if self._play.repetitions > self._repetitions:
            self._repetitions = self._play.repetitions
            self._sounds.play("counted")
        if isinstance(self._play.round, DriveRound):
            self._follow_sphere(self._play.round)

    def stop(self) -> None:
        self._sounds.roll(0)

    def _sound(self, event: RoundEvent) -> None:
        if event.kind == "star":
            # A long run goes on climbing through the upper half of the scale.
            step, half = self._stars_in_a_row, len(STAR_STEPS) // 2
            self._sounds.play("star", STAR_STEPS[step if step < half else half + step % half])
            self._stars_in_a_row += 1
        elif event.kind == "prompt":
            # In Guided play a chime would give the timing away, which is to be read from the track.
            if self._coach.cues_timing or self._play.round.level.kind == "carry":
                self._sounds.play("prompt")
        elif effect := _EFFECTS.get(event.kind):
            self._sounds.play(effect)
        if event.kind == "miss":
            self._stars_in_a_row = 0

    def _follow_sphere(self, round: DriveRound) -> None:
        sphere = round.sphere
        rolling = sphere.grounded and not (self._play.paused or self._play.resumes_in > 0 or round.finished)
        self._sounds.roll(math.hypot(sphere.speed, sphere.drift) / _TOP_SPEED if rolling else 0.0)
        if round.shine < _LOW_SHINE:
            self._shine_was_low = True
        elif self._shine_was_low and round.shine >= 1:
            self._shine_was_low = False
            self._sounds.play("shine")
