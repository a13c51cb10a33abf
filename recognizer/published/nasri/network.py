"""The network in Keras: its layers, its training and its export to LiteRT."""

import math
import tempfile
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from recognizer.published.nasri import WINDOW
from recognizer.published.nasri.examples import NasriExamples
from recognizer.recording import CHANNELS, Samples
from recognizer.toolkit.libraries import hushed, tensorflow
from recognizer.toolkit.progress import Progress

Labels = Literal["soft", "one-hot"]

_WRONG_CLASS = 0.01  # What a soft label gives to each wrong gesture.
_INPUT_SCALE = 1 / 16  # The first layer could absorb this. It spares a short training from saturated gates.
_WARM_UP = 0.05
_USUAL_WINDOWS = 250_000  # Under ten minutes on one core.
_PAPER_EPOCHS = 300


@dataclass(frozen=True)
class NasriRecipe:
    labels: Labels = "soft"
    epochs: int | None = None
    """By default, as many as show the network about `_USUAL_WINDOWS` windows."""
    seed: int = 0
    batch: int = 64
    learning_rate: float = 2e-3


def build(classes: int) -> Any:
    """The paper's layers. The model gives the probabilities, and the last GRU's output for t-SNE."""
    keras = tensorflow().keras
    layers = keras.layers
    signal = hidden = keras.Input((WINDOW, CHANNELS))
    for layer in (
        layers.Rescaling(_INPUT_SCALE),
        layers.Conv1D(64, 3, activation="relu"),
        layers.Conv1D(64, 3, activation="relu"),
        layers.MaxPooling1D(3),
        layers.Conv1D(128, 3, activation="relu"),
        layers.Conv1D(128, 3, activation="relu"),
        layers.Dropout(0.5),
        layers.GRU(150, return_sequences=True),
        layers.Dropout(0.5),
        layers.GRU(150),
    ):
        hidden = layer(hidden)
    probabilities = layers.Dense(classes, activation="softmax")(layers.Dropout(0.5)(hidden))
    return keras.Model(signal, [probabilities, hidden])


def targets(classes: int, labels: Labels) -> Samples:
    """Row i is the label of class i."""
    wrong = _WRONG_CLASS if labels == "soft" else 0.0
    return (wrong + np.eye(classes) * (1 - wrong * classes)).astype(np.float32)


def fit(examples: NasriExamples, classes: int, recipe: NasriRecipe, progress: Progress) -> Any:
    keras = tensorflow().keras
    keras.utils.set_random_seed(recipe.seed)
    random = np.random.default_rng(recipe.seed)
    size = len(examples.epoch(random))
    epochs = recipe.epochs or min(max(round(_USUAL_WINDOWS / size), 1), _PAPER_EPOCHS)
    batches = math.ceil(size / recipe.batch)
    steps = batches * epochs
    pace = keras.optimizers.schedules.CosineDecay(
        0.0, steps - int(_WARM_UP * steps), warmup_target=recipe.learning_rate, warmup_steps=int(_WARM_UP * steps)
    )
    model = build(classes)
    trainer = keras.Model(model.input, model.outputs[0])
    trainer.compile(keras.optimizers.Adam(pace, global_clipnorm=1.0), "categorical_crossentropy", metrics=["accuracy"])
    rows = targets(classes, recipe.labels)
    for epoch in range(epochs):
        totals = np.zeros(2)
        for index, chosen in enumerate(np.array_split(examples.epoch(random), batches)):
            trainer.reset_metrics()
            totals += trainer.train_on_batch(examples.windows(chosen), rows[examples.classes[chosen]])
            loss, accuracy = totals / (index + 1)
            done = (epoch * batches + index + 1) / steps
            progress(f"Epoch {epoch + 1} of {epochs}: loss {loss:.3f}, accuracy {accuracy:.1%}", done)
    return model


def export(model: Any) -> bytes:
    """A LiteRT model for one window at a time, with 8-bit weights."""
    tf = tensorflow()
    with tempfile.TemporaryDirectory() as folder, hushed():
        model.export(folder, verbose=False, input_signature=[tf.TensorSpec((1, WINDOW, CHANNELS))])
        converter = tf.lite.TFLiteConverter.from_saved_model(folder)
        converter.optimizations = [tf.lite.Optimize.DEFAULT]
        return bytes(converter.convert())
