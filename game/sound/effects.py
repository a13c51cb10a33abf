"""The short sound effects. They use only C, D, E, G and A, which belong to the key of every music loop."""

from typing import Literal, NamedTuple

from game.sound.instruments import Instrument, Wave, bell, flute, glide, harp, marimba, pad
from game.sound.mixing import MusicalNote, at_loudness, mix

SoundEffect = Literal[
    "move",
    "choose",
    "hold",
    "rest",
    "prompt",
    "accepted",
    "jump",
    "land",
    "passed",
    "missed",
    "star",
    "checkpoint",
    "fall",
    "respawn",
    "finished",
    "goal",
    "attention",
    "bump",
    "shine",
    "counted",
]

STAR_STEPS = tuple(2 ** (semitones / 12) for semitones in (-5, -3, 0, 2, 4, 7))
"""Each star of a run is played at the next of these rates, which take its note up the scale G A C D E G."""


class _EffectScore(NamedTuple):
    """The notes of one effect, and its loudness in decibels relative to full scale."""

    decibels: float
    notes: list[MusicalNote]


def _notes(
    instrument: Instrument, names: str, step: float, ring: float, at: float = 0, level: float = 1
) -> list[MusicalNote]:
    """Return the named notes, starting `step` seconds apart from `at` on. Each sounds for `ring` seconds."""
    return [MusicalNote(at + i * step, instrument, name, ring, level) for i, name in enumerate(names.split())]


# Effects that are heard hundreds of times a day are short and quiet. A setback is never louder than a success.
SOUND_EFFECTS: dict[SoundEffect, _EffectScore] = {
    "move": _EffectScore(-25, [MusicalNote(0, marimba, "G5", 0.16)]),
    "choose": _EffectScore(-20, _notes(marimba, "G5 C6", 0.08, 0.35)),
    "hold": _EffectScore(-17, [*_notes(marimba, "C5 E5 G5", 0.12, 0.4), MusicalNote(0.36, bell, "C6", 0.9)]),
    "rest": _EffectScore(-19, [*_notes(flute, "G5 E5", 0.22, 0.34), MusicalNote(0.44, flute, "C5", 0.75)]),
    "prompt": _EffectScore(-20, [MusicalNote(0, bell, "A5", 0.8), MusicalNote(0, bell, "D5", 0.8, 0.4)]),
    "accepted": _EffectScore(-22, [MusicalNote(0, marimba, "E5", 0.2, 0.6), MusicalNote(0.05, marimba, "G5", 0.3)]),
    "jump": _EffectScore(-21, [MusicalNote(0, glide("G5"), "G4", 0.26)]),
    "land": _EffectScore(-24, [MusicalNote(0, marimba, "G4", 0.2), MusicalNote(0, harp, "C4", 0.16, 0.5)]),
    "passed": _EffectScore(
        -19, [*_notes(harp, "C5 E5 G5", 0.025, 0.6, level=0.6), MusicalNote(0.075, bell, "C6", 0.7)]
    ),
    "missed": _EffectScore(-24, [MusicalNote(0, harp, "A4", 0.45), MusicalNote(0.18, harp, "G4", 0.65, 0.8)]),
    # A star has only one note, in two octaves, so that it stays in key at each of `STAR_STEPS`.
    "star": _EffectScore(-21, [MusicalNote(0, marimba, "C5", 0.3, 0.6), MusicalNote(0.06, bell, "C6", 0.8)]),
    "checkpoint": _EffectScore(
        -18, [*_notes(harp, "G4 D5", 0.1, 0.8, level=0.7), *_notes(bell, "G5 D6", 0.2, 1.1, at=0.2)]
    ),
    "fall": _EffectScore(-24, [MusicalNote(0, glide("G4"), "E5", 0.75)]),
    "respawn": _EffectScore(
        -21, [*_notes(pad, "C5 G5", 0, 0.7, level=0.6), *_notes(harp, "G4 A4 C5 D5 E5", 0.07, 0.55)]
    ),
    "finished": _EffectScore(
        -17,
        [
            *_notes(marimba, "G4 C5 E5 G5", 0.14, 0.5),
            *_notes(marimba, "E5 G5 A5", 0.14, 0.5, at=0.7),
            *_notes(harp, "C4 G4 E5", 0.02, 1.8, at=1.22, level=0.3),
            *_notes(pad, "G4 C5 E5", 0, 2.0, at=0.9, level=0.22),
            MusicalNote(1.26, bell, "C6", 1.8, 0.8),
        ],
    ),
    "goal": _EffectScore(
        -17,
        [
            *_notes(harp, "C4 G4 C5 D5 E5 G5", 0.09, 1.2, level=0.5),
            *_notes(bell, "A5 G5 A5 D6", 0.32, 1.2, at=0.64),
            *_notes(pad, "A4 C5 E5", 0, 1.7, at=0.3, level=0.22),
            *_notes(pad, "E4 G4 C5", 0, 2.5, at=1.6, level=0.28),
            *_notes(bell, "C6 E6 G5", 0.05, 2.2, at=2.0, level=0.7),
        ],
    ),
    "attention": _EffectScore(-18, [*_notes(bell, "E5 E5", 0.24, 0.6), *_notes(bell, "E5 E5", 0.24, 0.6, at=0.85)]),
    "bump": _EffectScore(-25, [MusicalNote(0, marimba, "E4", 0.14), MusicalNote(0.01, harp, "D4", 0.12, 0.5)]),
    "shine": _EffectScore(-26, _notes(harp, "G5 A5 C6 D6", 0.045, 0.3)),
    "counted": _EffectScore(-24, [MusicalNote(0, flute, "D5", 0.2, 0.7), MusicalNote(0.09, flute, "G5", 0.3)]),
}


def render_effect(effect: SoundEffect) -> Wave:
    """Synthesise the effect in stereo, with the shape (frames, 2)."""
    decibels, notes = SOUND_EFFECTS[effect]
    return at_loudness(mix(notes, room_s=0.6, echo=0.16), decibels)
