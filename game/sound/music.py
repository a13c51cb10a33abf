"""Four quiet loops: a melody over broken chords, a pad and a bass.

Bars are parted by "|". A chord is its bass and three upper notes. In the melody each word is half a beat: a note
starts, "-" holds it and "." is silence. The figure says which of the chord's upper notes is plucked on each half beat.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from game.sound.instruments import Instrument, Wave, bell, flute, harp, marimba, pad
from game.sound.mixing import Note, at_loudness, mix

_DECIBELS = -28  # At its loudest; on average it lies well under the cues.


class Piece(NamedTuple):
    beats_a_minute: int
    lead: Instrument
    plucked: Instrument
    figure: str
    chords: str
    melody: str

    @property
    def step_s(self) -> float:
        return 30 / self.beats_a_minute

    @property
    def seconds(self) -> float:
        return len(self.chords.split("|")) * len(self.figure) * self.step_s


PIECES = {
    "menu": Piece(  # A slow waltz in C major.
        80,
        bell,
        harp,
        "0.1.2.",
        """C3 E4 G4 C5 | B2 D4 G4 B4 | A2 E4 A4 C5 | E3 E4 G4 B4 | F3 F4 A4 C5 | E3 E4 G4 C5 | D3 F4 A4 C5 |
        G3 D4 G4 B4 | C3 E4 G4 C5 | E3 E4 G4 B4 | F3 F4 A4 C5 | E3 E4 G4 C5 | D3 F4 A4 C5 | G3 D4 G4 B4 |
        C3 E4 G4 C5 | G3 D4 G4 C5""",
        """E5 - - - G5 - | D5 - - - - - | C5 - - D5 E5 - | B4 - - - - - | A4 - C5 - F5 - | E5 - - D5 C5 - |
        D5 - - - E5 - | D5 - - - . . | E5 - - - G5 - | B5 - - - G5 - | A5 - - G5 F5 - | G5 - - - E5 - |
        F5 - - E5 D5 - | B4 - - - D5 - | C5 - - - - - | . . . . . .""",
    ),
    "meadow": Piece(  # A stroll in G major.
        96,
        flute,
        marimba,
        "0.12.12.",
        """G3 D4 G4 B4 | F#3 D4 F#4 A4 | E3 E4 G4 B4 | C3 E4 G4 C5 | G3 D4 G4 B4 | C3 E4 G4 C5 | A2 E4 A4 C5 |
        D3 D4 F#4 A4 | C3 E4 G4 C5 | B2 D4 G4 B4 | A2 E4 A4 C5 | E3 E4 G4 B4 | C3 E4 G4 C5 | D3 D4 F#4 A4 |
        G3 D4 G4 B4 | D3 D4 G4 A4""",
        """B4 - D5 - G5 - - - | A5 - - G5 F#5 - D5 - | E5 - - - G5 - E5 D5 | E5 - - - - - . . |
        B4 - D5 - G5 - - - | G5 - - A5 G5 - E5 - | C5 - - - E5 - D5 C5 | D5 - - - - - . . |
        E5 - G5 - A5 - G5 - | D5 - - - B4 - . . | C5 - E5 - G5 - E5 - | B4 - - - - - . . |
        C5 - E5 - G5 - - E5 | D5 - - - A4 - B4 A4 | G4 - - - - - - - | . . . . . . . .""",
    ),
    "canyon": Piece(  # A loping ride in D Dorian.
        75,
        harp,
        marimba,
        "0..1..2.",
        """D3 D4 F4 A4 | G3 D4 G4 B4 | D3 D4 F4 A4 | C3 E4 G4 C5 | F3 F4 A4 C5 | G3 D4 G4 B4 | A2 E4 A4 C5 |
        A2 E4 G4 C5 | F3 F4 A4 C5 | C3 E4 G4 C5 | G3 D4 G4 B4 | D3 D4 F4 A4""",
        """A4 - - D5 - - E5 F5 | D5 - - B4 - - - - | A4 - - D5 - - F5 A5 | G5 - - E5 - - - - |
        A5 - - G5 - - F5 - | G5 - - D5 - - B4 - | C5 - - D5 - - E5 - | E5 - - - - - . . |
        F5 - - E5 - - C5 - | E5 - - D5 - - C5 - | B4 - - G4 - - B4 C5 | D5 - - - - - . .""",
    ),
    "night": Piece(  # A lullaby between A minor and C major.
        60,
        bell,
        bell,
        "0.21..",
        """A2 E4 A4 C5 | F3 E4 A4 C5 | C3 E4 G4 C5 | G3 D4 G4 B4 | A2 E4 A4 C5 | E3 E4 G4 B4 | F3 F4 A4 C5 |
        C3 E4 G4 C5 | D3 F4 A4 C5 | F3 E4 A4 C5 | G3 D4 G4 B4 | A2 E4 A4 C5 | F3 E4 A4 C5 | E3 E4 G4 B4""",
        """E5 - - - A5 - | C6 - - - A5 - | G5 - - - E5 - | D5 - - - - - | E5 - - - A5 - | B5 - - - G5 - |
        A5 - - G5 F5 - | E5 - - - - - | F5 - - E5 D5 - | C5 - - - E5 - | D5 - - - B4 - | A4 - - - - - |
        . . . . C5 - | B4 - - - . .""",
    ),
}


def render_music(name: str) -> Wave:
    piece = PIECES[name]
    touch = Random(name)  # No two notes are played quite alike.
    notes = [
        note._replace(at=note.at + touch.uniform(0, 0.012), level=note.level * touch.uniform(0.88, 1))
        for note in (*_melody(piece), *_accompaniment(piece))
    ]
    return at_loudness(mix(notes, room_s=1.8, echo=0.3, loop_s=piece.seconds), _DECIBELS)


def _melody(piece: Piece) -> Iterator[Note]:
    words = piece.melody.replace("|", " ").split()
    # Only a little above the chords, so that no note is mistaken for a cue.
    ring_s, level = (0.15, 0.38) if piece.lead is flute else (1.3, 0.6)
    for step, word in enumerate(words):
        if word not in ("-", "."):
            steps = next(length for length, later in enumerate([*words[step + 1 :], "."], 1) if later != "-")
            yield Note(step * piece.step_s, piece.lead, word, steps * piece.step_s + ring_s, level)


def _accompaniment(piece: Piece) -> Iterator[Note]:
    bar_s = len(piece.figure) * piece.step_s
    for bar, chord in enumerate(piece.chords.split("|")):
        bass, *upper = chord.split()
        start = bar * bar_s
        yield Note(start, harp, bass, 1.3 * bar_s, 0.3)
        for name in upper:  # The pad swells in just before the bar.
            yield Note((start - 0.15 * bar_s) % piece.seconds, pad, name, 1.35 * bar_s, 0.15)
        for step, which in enumerate(piece.figure):
            if which != ".":
                yield Note(start + step * piece.step_s, piece.plucked, upper[int(which)], 1.1, 0.26)
