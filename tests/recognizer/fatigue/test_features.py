import numpy as np
import pytest

from recognizer.fatigue.features import AMPLITUDE_FEATURES, SPECTRAL_FEATURES, change_from_fresh, extract_features
from recognizer.fatigue.windows import WindowCollector
from recognizer.recording import RATE


def windows(signal):
    collector = WindowCollector()
    collector.feed(np.zeros((200, 8), np.float32), "rest")
    return collector.feed(signal.astype(np.float32), "fist")


def noise(count):
    return np.random.default_rng(0).normal(0, 20, (count, 8))


def test_windows_last_a_second_overlap_by_30_percent_and_skip_the_onset():
    assert not windows(noise(239))
    first, second = windows(noise(380))
    assert first.blocks.size == 8 * RATE
    np.testing.assert_array_equal(first.blocks[7:], second.blocks[:3])


@pytest.mark.parametrize("frequency", [20, 30, 80])
def test_a_tone_has_its_own_mean_and_median_frequency(frequency):
    tone = 30 * np.sin(2 * np.pi * frequency * np.arange(240) / RATE + 0.3)
    values = extract_features(windows(np.tile(tone[:, None], 8))[0]).values
    assert len(values) == 100
    named = dict(zip(AMPLITUDE_FEATURES + SPECTRAL_FEATURES, np.exp(values[:72]).reshape(9, 8), strict=True))
    assert named["mean_frequency"] == pytest.approx(frequency, abs=0.1)
    assert named["median_frequency"] == pytest.approx(frequency, abs=0.1)
    assert named["zero_crossings"] == pytest.approx(2 * frequency, rel=0.2)


def test_a_louder_signal_is_no_change():
    soft, loud = (extract_features(windows(gain * noise(240))[0]) for gain in (1, 3))
    assert change_from_fresh(loud, soft) == pytest.approx(0, abs=0.01)
