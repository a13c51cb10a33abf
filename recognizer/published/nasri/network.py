"""The network in Keras: its layers, its training and its export to LiteRT."""

import math
import tempfile
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from recognizer.published.nasri import WINDOW
from recognizer.published.nasri.examples import NasriExamples
from recognizer.recording import CHANNELS, Samples
from recognizer.toolkit.libraries import suppressed_output, tensorflow
from recognizer.toolkit.progress import Progress

Labels = Literal["soft", "one-hot"]

# A soft label gives this probability to each wrong gesture, as in the paper.
_WRONG_CLASS_LABEL = 0.01
# Scaling the input keeps the GRUs' gates from saturating, which a short training has no time to undo.
_INPUT_SCALE = 1 / 16
# The learning rate rises from zero during this share of the training steps.
_RAMP_SHARE = 0.05
# Training on this many windows takes under ten minutes on one core.
_USUAL_WINDOWS = 250_000
_PAPER_EPOCHS = 300


@dataclass(frozen=True)
class NasriRecipe:
    """The settings of one training run."""

    labels: Labels = "soft"
    epochs: int | None = None
    """None means as many epochs as it takes to show the network about `_USUAL_WINDOWS` windows."""
    seed: int = 0
    batch: int = 64
    learning_rate: float = 2e-3


def build(classes: int) -> Any:
    """Build the paper's layers. The model outputs the probabilities, and the last GRU's output for t-SNE."""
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
    """Return a (classes, classes) matrix whose row i is the training label of class i."""
    wrong = _WRONG_CLASS_LABEL if labels == "soft" else 0.0
    return (wrong + np.eye(classes) * (1 - wrong * classes)).astype(np.float32)


def fit(examples: NasriExamples, classes: int, recipe: NasriRecipe, progress: Progress) -> Any:
    """Build and train the network, and return the Keras model."""
    keras = tensorflow().keras
    keras.utils.set_random_seed(recipe.seed)
    random = np.random.default_rng(recipe.seed)
    size = len(examples.epoch(random))
    epochs = recipe.epochs or min(max(round(_USUAL_WINDOWS / size), 1), _PAPER_EPOCHS)
    batches = math.ceil(size / recipe.batch)
    steps = batches * epochs
    schedule = keras.optimizers.schedules.CosineDecay(
        0.0, steps - int(_RAMP_SHARE * steps), warmup_target=recipe.learning_rate, warmup_steps=int(_RAMP_SHARE * steps)
    )
    model = build(classes)
    trainer = keras.Model(model.input, model.outputs[0])
    trainer.compile(
        keras.optimizers.Adam(schedule, global_clipnorm=1.0), "categorical_crossentropy", metrics=["accuracy"]
    )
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
    """Convert the Keras model to a LiteRT model with 8-bit weights, which takes one window at a time."""
    tf = tensorflow()
    with tempfile.TemporaryDirectory() as folder, suppressed_output():
        model.export(folder, verbose=False, input_signature=[tf.TensorSpec((1, WINDOW, CHANNELS))])
        converter = tf.lite.TFLiteConverter.from_saved_model(folder)
        converter.optimizations = [tf.lite.Optimize.DEFAULT]
        return bytes(converter.convert())
