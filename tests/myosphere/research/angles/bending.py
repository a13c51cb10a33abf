"""A made-up hand whose EMG leads its fingers by 250 ms."""

import numpy as np

from myosphere.research.angles.recording import AngleRecording
from myosphere.research.angles.regression.fitting import AngleTrainingOptions, fit, training_windows


def bending(trials=8, length=600, seed=0):
    random = np.random.default_rng(seed)
    count = trials * length
    time = np.arange(count + 50)
    effort = 0.5 + 0.3 * np.sin(time / 70) + 0.2 * np.sin(time / 113)
    gains = np.column_stack([effort[50:]] * 4 + [1 - effort[50:]] * 4)
    samples = np.round(random.normal(size=(count, 8)) * (2 + 25 * gains)).clip(-128, 127)
    angles = np.round(10 + effort[:count, None] * [40, 80, 90, 70, 60], 2)
    return AngleRecording(samples, angles, tuple(range(length, count, length)))


def train_quick_model(recording, path):
    fit(training_windows(recording, "ridge"), AngleTrainingOptions("ridge")).save(path)
