"""The command line: the only place that wires the parts together."""

from myosphere.cli import main

__all__ = ["main"]
