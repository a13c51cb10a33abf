"""Stores a model's weights as a NumPy archive of plain arrays, with a version number."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np

MAX_BYTES = 50 * 2**20


class NewerVersionError(ValueError):
    """The archive was written by a later Myosphere."""


def pack_arrays(version: int, arrays: Mapping[str, Any]) -> bytes:
    file = io.BytesIO()
    np.savez_compressed(file, version=version, **arrays)
    return file.getvalue()


def unpack_arrays(version: int, content: bytes) -> dict[str, Any]:
    """Return the arrays that `pack_arrays` stored.

    An archive that is damaged, of another version, or over `MAX_BYTES` when unpacked raises `ValueError`.
    """
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            if sum(entry.file_size for entry in archive.zip.infolist()) > MAX_BYTES:
                raise ValueError("too large")
            arrays = {name: np.asarray(archive[name]) for name in archive.files}
        found = int(arrays.pop("version"))
    except Exception as error:  # zipfile, zlib and NumPy each fail in their own ways
        raise ValueError("not a usable archive of plain arrays") from error
    if found != version:
        raise (NewerVersionError if found > version else ValueError)(f"version {found}, where {version} is needed")
    return arrays
