"""The command line, which is the only place that wires the other packages together.

Start reading at `cli.py`, which lists the commands. Each command has a module in `commands/`.
"""

from collections.abc import Sequence

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line on `arguments`, or else on `sys.argv`, and return its exit status."""
    # The import waits until now, so that `__main__.py` can correct the import path first.
    from myosphere import cli

    return cli.main(arguments)
