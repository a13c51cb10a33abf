"""The LSTM that turns a joint's shortfall into an amplitude. It is trained in Keras and runs in plain NumPy."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.special import expit

from myosphere.research.stimulation.examples import FULL_SHORTFALL, for_learning, wanted_amplitude
from myosphere.research.stimulation.waveform import CAP_V
from myosphere_core.arrays import Floats
from myosphere_core.errors import UserError
from myosphere_core.resources import ASSETS_FOLDER
from recognizer.toolkit.archives import pack_arrays, unpack_arrays
from recognizer.toolkit.progress import Progress

_VERSION = 1


@dataclass(frozen=True)
class AmplitudeNetwork:
    """The trained LSTM, which all joints share. The fields are Keras's weights, in its order."""

    kernel: Floats
    recurrent: Floats
    bias: Floats
    readout: Floats
    offset: Floats

    @classmethod
    def shipped(cls) -> Self:
        return cls.from_bytes((ASSETS_FOLDER / "stimulation.npz").read_bytes())

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        try:
            network = cls(**{name: array.astype(float) for name, array in unpack_arrays(_VERSION, content).items()})
            usable = bool(np.isfinite(network.amplitudes(np.ones((2, 1)))).all())
        except (ValueError, TypeError):
            usable = False
        if not usable:
            raise UserError("These are not stimulation weights of this version. Make them with `myosphere stim train`.")
        return network

    def to_bytes(self) -> bytes:
        return pack_arrays(_VERSION, vars(self))

    def amplitudes(self, shortfalls: Floats) -> Floats:
        """Return volts for the shortfalls (pulse, ...), each from that pulse and earlier ones, not yet `limited`."""
        inputs = shortfalls.reshape(len(shortfalls), -1, 1) / FULL_SHORTFALL
        hidden = cell = np.zeros((inputs.shape[1], len(self.recurrent)))
        outputs = np.empty_like(inputs)
        for pulse, now in enumerate(inputs):
            gates = now @ self.kernel + hidden @ self.recurrent + self.bias
            input_gate, forget_gate, candidate, output_gate = np.split(gates, 4, axis=1)
            cell = expit(forget_gate) * cell + expit(input_gate) * np.tanh(candidate)
            hidden = expit(output_gate) * np.tanh(cell)
            outputs[pulse] = hidden @ self.readout + self.offset
        return CAP_V * outputs.reshape(shortfalls.shape)


UNITS = 32
_BATCH = 32
_LEARNING_RATE = 0.015


def build(keras: Any) -> Any:
    layers = [keras.Input((None, 1)), keras.layers.LSTM(UNITS, return_sequences=True), keras.layers.Dense(1)]
    return keras.Sequential(layers)


def train_network(keras: Any, seed: int, epochs: int, progress: Progress, trajectories: int = 320) -> AmplitudeNetwork:
    """Train a network on simulated reaches. `keras` is handed in, so that this package imports no TensorFlow."""
    progress("Simulating hands", 0)
    shortfalls = for_learning(seed, trajectories)
    inputs, targets = (
        values.reshape(len(values), -1).T[..., None].astype(np.float32)
        for values in (shortfalls / FULL_SHORTFALL, wanted_amplitude(shortfalls) / CAP_V)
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
