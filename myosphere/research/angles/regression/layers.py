"""The networks' arithmetic in NumPy, so that a trained model needs no TensorFlow."""

from collections.abc import Callable, Sequence

import numpy as np

from myosphere.research.angles.regression.inputs import AngleModelKind
from myosphere_core.arrays import Floats


def run(kind: AngleModelKind, weights: Sequence[Floats], inputs: Floats) -> Floats:
    """Return a network's outputs as (windows, fingers). `weights` are in Keras's order, layer by layer."""
    if kind == "convlstm":
        hidden = _lstm(inputs, weights[:3], _convolve)
        hidden = _lstm(hidden.reshape(*hidden.shape[:2], -1), weights[3:6], _multiply)
    elif kind == "lstm":
        hidden = _lstm(_lstm(inputs, weights[:3], _multiply), weights[3:6], _multiply)
    else:
        return _dense(inputs, weights)
    return _dense(hidden[:, -1], weights[6:])


def _dense(values: Floats, weights: Sequence[Floats]) -> Floats:
    """Apply rectified layers and a linear last one. An ensemble has its members along each weight's first axis."""
    for layer, (kernel, bias) in enumerate(zip(weights[::2], weights[1::2], strict=True)):
        values = (np.maximum(values, 0) if layer else values) @ kernel + bias[..., None, :]
    return values.mean(axis=0) if values.ndim == 3 else values


def _lstm(inputs: Floats, weights: Sequence[Floats], apply: Callable[[Floats, Floats, bool], Floats]) -> Floats:
    """Return an LSTM's output at every step of `inputs` (windows, steps, ...). `apply` multiplies or convolves."""
    kernel, recurrent, bias = weights
    outputs: list[Floats] = []
    cell = np.zeros(1)
    for step in inputs.swapaxes(0, 1):
        gates = apply(step, kernel, False) + bias + (apply(outputs[-1], recurrent, True) if outputs else 0)
        input_gate, forget_gate, candidate, output_gate = np.split(gates, 4, axis=-1)
        cell = _sigmoid(forget_gate) * cell + _sigmoid(input_gate) * np.tanh(candidate)
        outputs.append(_sigmoid(output_gate) * np.tanh(cell))
    return np.stack(outputs, axis=1)


def _multiply(values: Floats, kernel: Floats, _same_size: bool) -> Floats:
    return values @ kernel


def _convolve(values: Floats, kernel: Floats, same_size: bool) -> Floats:
    """Convolve (windows, electrodes, inputs) along the electrodes, with a kernel of size two."""
    if same_size:
        values = np.pad(values, ((0, 0), (0, 1), (0, 0)))
    result: Floats = np.tensordot(values[:, :-1], kernel[0], 1) + np.tensordot(values[:, 1:], kernel[1], 1)
    return result


def _sigmoid(values: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(values / 2)
