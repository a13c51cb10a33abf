"""Training the amplitude network in Keras."""

from typing import Any

import numpy as np

from myosphere.research.stimulation import examples
from myosphere.research.stimulation.network import AmplitudeNetwork
from myosphere.research.stimulation.waveform import CAP_V
from recognizer.toolkit.progress import Progress

UNITS = 32
_BATCH = 32
_LEARNING_RATE = 0.015


def build(keras: Any) -> Any:
    layers = [keras.Input((None, 1)), keras.layers.LSTM(UNITS, return_sequences=True), keras.layers.Dense(1)]
    return keras.Sequential(layers)


def train(keras: Any, seed: int, epochs: int, progress: Progress, trajectories: int = 320) -> AmplitudeNetwork:
    """`keras` is handed in, so that this package imports no TensorFlow."""
    progress("Simulating hands", 0)
    shortfalls = examples.for_learning(seed, trajectories)
    inputs, targets = (
        values.reshape(len(values), -1).T[..., None].astype(np.float32)
        for values in (shortfalls / examples.FULL_SHORTFALL, examples.wanted_amplitude(shortfalls) / CAP_V)
    )
    keras.utils.set_random_seed(seed)
    model = build(keras)
    rate = keras.optimizers.schedules.CosineDecay(_LEARNING_RATE, epochs * -(-len(inputs) // _BATCH), alpha=0.002)
    model.compile(
        keras.optimizers.Adam(rate, global_clipnorm=1.0),
        lambda wanted, given: keras.ops.sqrt(keras.ops.mean(keras.ops.square(wanted - given))),
        jit_compile=True,
    )
    report = keras.callbacks.LambdaCallback(
        on_epoch_end=lambda epoch, logs: progress(f"Epoch {epoch + 1}, loss {logs['loss']:.4f}", (epoch + 1) / epochs)
    )
    model.fit(inputs, targets, batch_size=_BATCH, epochs=epochs, verbose=0, callbacks=[report])
    return AmplitudeNetwork(*model.get_weights())
