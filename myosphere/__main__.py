"""The entry point of `python -m myosphere`."""

import sys
from contextlib import suppress
from pathlib import Path

from myosphere import main


def _ignore_working_folder() -> None:
    """Take the working folder off the import path, unless Myosphere itself lies there.

    `python -m` puts that folder first, so a file of the user's own, such as `game.py`, would hide our package.
    """
    with suppress(OSError):  # The working folder may have been deleted, and then it is not on the path.
        if Path(sys.path[0]) == Path.cwd() and not Path(__file__).parents[1].samefile(Path.cwd()):
            del sys.path[0]


if __name__ == "__main__":
    _ignore_working_folder()
    sys.exit(main())
