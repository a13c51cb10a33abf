"""The synthesised sounds are in tune, free of clicks and fit for small speakers."""

from functools import cache
from typing import get_args

import numpy as np
import pytest

from game.sound.effects import SOUND_EFFECTS, STAR_STEPS, SoundEffect, render_effect
from game.sound.instruments import RATE, bell, flute, harp, hertz, marimba, pad
from game.sound.music import MUSIC_LOOPS, render_music
from game.sound.rolling import render_rolling


@cache
def sound(name):
    return render_effect(name) if name in SOUND_EFFECTS else render_music(name)


def spectrum(wave):
    size = 1 << max(16, len(wave).bit_length())
    return np.fft.rfftfreq(size, 1 / RATE), abs(np.fft.rfft(wave, size)) ** 2


def pitch(wave):
    frequencies, power = spectrum(wave)
    return frequencies[power.argmax()]


def sharpest_edge(wave):
    """A high-order difference passes clicks and hardly any tone."""
    return abs(np.diff(wave, 12, axis=0)).max() / 2**12


def test_every_effect_has_a_score():
    assert set(SOUND_EFFECTS) == set(get_args(SoundEffect))


@pytest.mark.parametrize("instrument", [marimba, bell, harp, flute, pad])
@pytest.mark.parametrize(("note", "expected"), [("A4", 440), ("F#5", 739.99), ("C4", 261.63)])
def test_instruments_are_in_tune(instrument, note, expected):
    assert pitch(instrument(hertz(note), 1.5)) == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("name", [*SOUND_EFFECTS, *MUSIC_LOOPS])
def test_a_sound_suits_small_speakers_and_has_headroom(name):
    frequencies, power = spectrum(sound(name).mean(axis=1))
    assert power[(frequencies > 300) & (frequencies < 3000)].sum() > 0.7 * power.sum()
    assert 0.05 < abs(sound(name)).max() < 0.5


@pytest.mark.parametrize("effect", SOUND_EFFECTS)
def test_a_effect_has_no_click_even_at_its_ends(effect):
    assert sharpest_edge(np.pad(sound(effect), ((20, 20), (0, 0)))) < 2e-4


@pytest.mark.parametrize("name", MUSIC_LOOPS)
def test_music_loops_without_a_click_or_a_gap(name):
    loop = sound(name)
    assert 30 <= len(loop) / RATE <= 45
    assert sharpest_edge(np.concatenate([loop, loop[:RATE]])) < 2e-5
    assert min(loop[-RATE // 10 :].std(), loop[: RATE // 10].std()) > 0.15 * loop.std()
    assert sharpest_edge(np.concatenate([loop[: -RATE // 3], loop[:RATE]])) > 2e-5  # A bad seam would show.


@pytest.mark.parametrize(("effect", "direction"), [("hold", 1), ("jump", 1), ("rest", -1), ("fall", -1)])
def test_effects_rise_and_fall_by_at_least_a_fourth(effect, direction):
    wave = sound(effect).mean(axis=1)
    end = np.flatnonzero(abs(wave) > 0.2 * abs(wave).max())[-1]
    assert (pitch(wave[end - RATE // 10 : end]) / pitch(wave[: RATE // 16])) ** direction > 4 / 3


@pytest.mark.parametrize("music_loop", MUSIC_LOOPS.values(), ids=MUSIC_LOOPS)
def test_melody_chords_and_effects_agree(music_loop):
    bars = [bar.split() for bar in music_loop.melody.split("|")]
    assert [len(bar) for bar in bars] == [len(music_loop.figure)] * len(music_loop.chords.split("|"))
    used = {word[:-1] for word in f"{music_loop.chords} {music_loop.melody}".split() if word[0].isalpha()}
    used |= {note.name[:-1] for score in SOUND_EFFECTS.values() for note in score.notes}
    assert used in ({*"CDEFGAB"}, {*"GABCDE", "F#"})


def test_the_stars_of_a_run_climb_a_scale_that_stays_in_key():
    notes = [hertz(SOUND_EFFECTS["star"].notes[-1].name) * rate for rate in STAR_STEPS]
    assert notes == pytest.approx([hertz(note) for note in ("G5", "A5", "C6", "D6", "E6", "G6")])


def test_the_rolling_sound_is_soft_and_has_no_seam():
    loop = render_rolling()
    assert sharpest_edge(np.concatenate([loop, loop])) < 2e-5 and abs(loop).max() < 0.15
