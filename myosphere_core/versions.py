"""The version field that every stored JSON file has.

This module loads pydantic, so import it only where such a file is read.
"""

from pydantic import BaseModel


class Versioned(BaseModel):
    """Reads a file's version alone, so that a newer file is recognised before the rest is validated."""

    version: int
