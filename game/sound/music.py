"""Four quiet music loops, each with a melody over broken chords, a pad and a bass."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from game.sound.instruments import Instrument, Wave, bell, flute, harp, marimba, pad
from game.sound.mixing import MusicalNote, at_loudness, mix

_DECIBELS = -28  # This is the music's loudest level. On average it lies well below the sound effects.


class MusicLoop(NamedTuple):
    """The score of one loop. `lead` plays the melody, and `plucked` plays the broken chords.

    Bars are separated by "|". A chord is its bass and three upper notes. In the melody each word is half a beat: a name
    starts a note, "-" holds it and "." is silence. `figure` says which of the chord's upper notes is plucked on each
    half beat.
    """

    beats_a_minute: int
    lead: Instrument
    plucked: Instrument
    figure: str
    chords: str
    melody: str

    @property
    def step_s(self) -> float:
        """The length of half a beat in seconds."""
        return 30 / self.beats_a_minute

    @property
    def seconds(self) -> float:
        return len(self.chords.split("|")) * len(self.figure) * self.step_s


MUSIC_LOOPS = {
    "menu": MusicLoop(  # A slow waltz in C major.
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
    "meadow": MusicLoop(  # A stroll in G major.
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
    "canyon": MusicLoop(  # A loping ride in D Dorian.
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
    "night": MusicLoop(  # A lullaby between A minor and C major.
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
    loop = MUSIC_LOOPS[name]
    random = Random(name)  # Timing and level vary a little, so that no two notes sound the same.
    notes = [
        note._replace(at=note.at + random.uniform(0, 0.012), level=note.level * random.uniform(0.88, 1))
        for note in (*_melody(loop), *_accompaniment(loop))
    ]
    return at_loudness(mix(notes, room_s=1.8, echo=0.3, loop_s=loop.seconds), _DECIBELS)


def _melody(loop: MusicLoop) -> Iterator[MusicalNote]:
    words = loop.melody.replace("|", " ").split()
    # The melody is only a little louder than the chords, so that no note is mistaken for a sound effect.
    ring_s, level = (0.15, 0.38) if loop.lead is flute else (1.3, 0.6)
    for step, word in enumerate(words):
        if word not in ("-", "."):
            steps = next(length for length, later in enumerate([*words[step + 1 :], "."], 1) if later != "-")
            yield MusicalNote(step * loop.step_s, loop.lead, word, steps * loop.step_s + ring_s, level)


def _accompaniment(loop: MusicLoop) -> Iterator[MusicalNote]:
    bar_s = len(loop.figure) * loop.step_s
    for bar, chord in enumerate(loop.chords.split("|")):
        bass, *upper = chord.split()
        start = bar * bar_s
        yield MusicalNote(start, harp, bass, 1.3 * bar_s, 0.3)
        for name in upper:  # The pad swells in just before the bar.
            yield MusicalNote((start - 0.15 * bar_s) % loop.seconds, pad, name, 1.35 * bar_s, 0.15)
        for step, which in enumerate(loop.figure):
            if which != ".":
                yield MusicalNote(start + step * loop.step_s, loop.plucked, upper[int(which)], 1.1, 0.26)
