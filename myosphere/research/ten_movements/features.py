"""The features of windows of EMG. Each function of windows turns (..., channels, length) into (..., features)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from myosphere_core.arrays import Floats
from recognizer.published.features import mav, rms, zc

# This keeps the features of a dead channel finite.
_TINY = 1e-12
_BANDS = 8
# These multiples of the strongest frequency count as distortion.
_HARMONICS = np.arange(2, 7)


def windows_of(emg: Floats, length: int) -> Floats:
    """Cut (trials, samples, channels) into (trials, windows, channels, length), centred and overlapping by half."""
    cut = sliding_window_view(emg, length, axis=1)[:, :: length // 2]
    centred: Floats = cut - cut.mean(axis=-1, keepdims=True)
    return centred


def band_powers(windows: Floats) -> Floats:
    """Return the logarithm of each channel's power in bands of equal width."""
    bands = np.array_split(_spectrum(windows) ** 2, _BANDS, axis=-1)
    return _log(np.concatenate([band.mean(axis=-1) for band in bands], axis=-1))


def bands_and_shape(windows: Floats) -> Floats:
    """Return band powers, and the shape of the signal, its slope and its curvature, which a spectrum does not show."""
    shapes = [_shape(np.diff(windows, order)) for order in range(3)]
    return np.concatenate([band_powers(windows), *shapes], axis=-1)


def spectrum_statistics(windows: Floats) -> Floats:
    """Return the logarithms of the eight statistics of the spectrum in Orona-Trujillo et al. (2024).

    They are the mean, standard deviation, RMS, shape factor, peak, crest factor, SNR and SINAD.
    """
    spectrum = _spectrum(windows) + _TINY
    mean, size, peak = mav(spectrum), rms(spectrum), spectrum.max(axis=-1)
    # As for a tone: the strongest line is the signal, its multiples are distortion, and the rest is noise.
    multiple = np.arange(1, spectrum.shape[-1] + 1) / (spectrum.argmax(axis=-1, keepdims=True) + 1)
    others = np.where(multiple == 1, 0, spectrum**2)
    noise = np.where(np.isin(multiple, _HARMONICS), 0, others)
    snr, sinad = (peak**2 / power.sum(axis=-1) for power in (noise, others))
    return _log(np.concatenate([mean, spectrum.std(axis=-1), size, size / mean, peak, peak / size, snr, sinad], -1))


def _shape(signal: Floats) -> Floats:
    """Return three measures of size that weigh spikes differently, the zero crossings, and the skew."""
    size = rms(signal)
    skew = (signal * signal * signal).mean(axis=-1) / (size + _TINY) ** 3
    return np.concatenate([_log(size), _log(mav(signal)), _log(mav(np.sqrt(np.abs(signal)))), zc(signal), skew], -1)


def _spectrum(windows: Floats) -> Floats:
    magnitudes: Floats = np.abs(np.fft.rfft(windows)[..., 1:])
    return magnitudes


def _log(values: Floats) -> Floats:
    logarithms: Floats = np.log(values + _TINY)
    return logarithms
