"""The one field that every stored JSON file has, and that is read before the rest is trusted."""

from pydantic import BaseModel


class Versioned(BaseModel):
    version: int
