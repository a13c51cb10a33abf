"""A trained network's file, and running it on LiteRT.

The file is a LiteRT model with a zip archive appended, which is how LiteRT models carry their labels.
"""

import hashlib
import io
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from pydantic import BaseModel, FiniteFloat, model_validator

from myosphere_core.arrays import Floats
from myosphere_core.errors import UserError
from myosphere_core.files import read_bytes
from myosphere_core.gestures import REST
from myosphere_core.resources import ASSETS_FOLDER
from recognizer.published.nasri import MODEL_NAME
from recognizer.recording import Recording
from recognizer.toolkit.libraries import litert

_CARD_FILE = "myosphere.json"
_MAX_BYTES = 2**25


class NetworkCard(BaseModel, frozen=True):
    """The description that is stored in a network's file beside its weights."""

    version: Literal[1] = 1
    model: Literal["nasri"] = "nasri"
    names: tuple[str, ...]
    """The network's classes, rest first."""
    levels: tuple[FiniteFloat, ...]
    """The usual amplitude of each class among the training people."""
    learnt_from: tuple[str, ...] = ()
    """The fingerprints of the training recordings, so that `evaluate` can avoid testing on them."""
    checksum: str = ""
    """The model's SHA-256. LiteRT itself would run damaged weights without complaint."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.names[:1] != (REST,) or len(self.names) != len(self.levels):
            raise ValueError("rest must come first, and each class needs a level")
        return self


def fingerprint(recording: Recording) -> str:
    """Return a short hash that identifies a recording's samples."""
    return hashlib.sha256(recording.samples.tobytes()).hexdigest()[:12]


def pack_network(model: bytes, card: NetworkCard) -> bytes:
    """Return the content of a network's file: the LiteRT model followed by its card."""
    card = card.model_copy(update={"checksum": hashlib.sha256(model).hexdigest()})
    file = io.BytesIO(model)
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr(zipfile.ZipInfo(_CARD_FILE), card.model_dump_json())
    return file.getvalue()


class NasriNetwork:
    """A trained network, loaded from a file's content. `origin` names the file in error messages."""

    def __init__(self, content: bytes, origin: str = "The network") -> None:
        interpreter = _require_litert()
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open(_CARD_FILE) as card:
                self.card = NetworkCard.model_validate_json(card.read(_MAX_BYTES))
                model = content[: archive.getinfo(_CARD_FILE).header_offset]
            if hashlib.sha256(model).hexdigest() != self.card.checksum:
                raise ValueError("wrong checksum")
            self._interpreter = interpreter(model_content=model)
            self._interpreter.allocate_tensors()
            self._input = self._interpreter.get_input_details()[0]["index"]
            # The two outputs are told apart by their width: one has a value for each class, and the wider one is the
            # GRU.
            outputs = {int(output["shape"][-1]): output["index"] for output in self._interpreter.get_output_details()}
            self._outputs = outputs[len(self.card.names)], outputs[max(outputs)]
        except Exception:  # noqa: BLE001 - zipfile, zlib and LiteRT each fail in their own ways
            raise UserError(
                f"{origin} is damaged, or is not a network of Nasri's that this version can read. "
                "Make one with `myosphere train --model nasri`."
            ) from None

    def run(self, windows: Floats) -> tuple[Floats, Floats]:
        """Return the probabilities and the last GRU's output for windows of shape (count, channels, 188)."""
        results = []
        for window in windows:
            self._interpreter.set_tensor(self._input, np.ascontiguousarray(window.T[None], np.float32))
            self._interpreter.invoke()
            results.append([self._interpreter.get_tensor(output)[0] for output in self._outputs])
        probabilities, embedding = (np.array(part, np.float64) for part in zip(*results, strict=True))
        return probabilities, embedding

    def classify(self, windows: Floats) -> Floats:
        return self.run(windows)[0]


def load_network(name: str) -> NasriNetwork:
    """Load the shipped guest network, or else the file whose path is `name`."""
    if name != MODEL_NAME:
        return NasriNetwork(read_bytes(Path(name), _MAX_BYTES), name)
    path = ASSETS_FOLDER / "guest.tflite"
    return NasriNetwork(read_bytes(path, _MAX_BYTES), str(path))


def _require_litert() -> Callable[..., Any]:
    try:
        return litert()
    except Exception as error:  # noqa: BLE001 - a broken install fails in many ways
        raise UserError(
            f"Nasri's network needs LiteRT, which will not load ({error}). "
            "Install it with `pip install ai-edge-litert`, or choose another model."
        ) from None
