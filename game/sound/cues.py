"""The short sounds. They use only C, D, E, G and A, which belong to the key of every piece of music."""

from typing import Literal, NamedTuple

from game.sound.instruments import Instrument, Wave, bell, flute, glide, harp, marimba, pad
from game.sound.mixing import Note, at_loudness, mix

Cue = Literal[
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
]


class _Score(NamedTuple):
    decibels: float
    notes: list[Note]


def _run(instrument: Instrument, names: str, step: float, ring: float, at: float = 0, level: float = 1) -> list[Note]:
    return [Note(at + i * step, instrument, name, ring, level) for i, name in enumerate(names.split())]


# What is heard hundreds of times a day is short and quiet; a setback is never louder than a success.
CUES: dict[Cue, _Score] = {
    "move": _Score(-25, [Note(0, marimba, "G5", 0.16)]),
    "choose": _Score(-20, _run(marimba, "G5 C6", 0.08, 0.35)),
    "hold": _Score(-17, [*_run(marimba, "C5 E5 G5", 0.12, 0.4), Note(0.36, bell, "C6", 0.9)]),
    "rest": _Score(-19, [*_run(flute, "G5 E5", 0.22, 0.34), Note(0.44, flute, "C5", 0.75)]),
    "prompt": _Score(-20, [Note(0, bell, "A5", 0.8), Note(0, bell, "D5", 0.8, 0.4)]),
    "accepted": _Score(-22, [Note(0, marimba, "E5", 0.2, 0.6), Note(0.05, marimba, "G5", 0.3)]),
    "jump": _Score(-21, [Note(0, glide("G5"), "G4", 0.26)]),
    "land": _Score(-24, [Note(0, marimba, "G4", 0.2), Note(0, harp, "C4", 0.16, 0.5)]),
    "passed": _Score(-19, [*_run(harp, "C5 E5 G5", 0.025, 0.6, level=0.6), Note(0.075, bell, "C6", 0.7)]),
    "missed": _Score(-24, [Note(0, harp, "A4", 0.45), Note(0.18, harp, "G4", 0.65, 0.8)]),
    "star": _Score(-21, [*_run(bell, "C6 E6", 0.06, 0.35, level=0.7), Note(0.12, bell, "G6", 0.7)]),
    "checkpoint": _Score(-18, [*_run(harp, "G4 D5", 0.1, 0.8, level=0.7), *_run(bell, "G5 D6", 0.2, 1.1, at=0.2)]),
    "fall": _Score(-24, [Note(0, glide("G4"), "E5", 0.75)]),
    "respawn": _Score(-21, [*_run(pad, "C5 G5", 0, 0.7, level=0.6), *_run(harp, "G4 A4 C5 D5 E5", 0.07, 0.55)]),
    "finished": _Score(
        -17,
        [
            *_run(marimba, "G4 C5 E5 G5", 0.14, 0.5),
            *_run(marimba, "E5 G5 A5", 0.14, 0.5, at=0.7),
            *_run(harp, "C4 G4 E5", 0.02, 1.8, at=1.22, level=0.3),
            *_run(pad, "G4 C5 E5", 0, 2.0, at=0.9, level=0.22),
            Note(1.26, bell, "C6", 1.8, 0.8),
        ],
    ),
    "goal": _Score(
        -17,
        [
            *_run(harp, "C4 G4 C5 D5 E5 G5", 0.09, 1.2, level=0.5),
            *_run(bell, "A5 G5 A5 D6", 0.32, 1.2, at=0.64),
            *_run(pad, "A4 C5 E5", 0, 1.7, at=0.3, level=0.22),
            *_run(pad, "E4 G4 C5", 0, 2.5, at=1.6, level=0.28),
            *_run(bell, "C6 E6 G5", 0.05, 2.2, at=2.0, level=0.7),
        ],
    ),
    "attention": _Score(-18, [*_run(bell, "E5 E5", 0.24, 0.6), *_run(bell, "E5 E5", 0.24, 0.6, at=0.85)]),
}


def render_cue(cue: Cue) -> Wave:
    decibels, notes = CUES[cue]
    return at_loudness(mix(notes, room_s=0.6, echo=0.16), decibels)
