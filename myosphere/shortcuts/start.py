"""Starts Myosphere from a shortcut. `myosphere shortcut` saves this file with a last line that calls `start`.

It needs only Python, so that it can still explain itself when the rest is broken or gone.
"""

import html
import logging
import os
import sys
import webbrowser
from pathlib import Path

_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Myosphere</title>
<body style="font: 26px/1.5 sans-serif; max-width: 30em; margin: 2em auto; padding: 0 1em">
<h1>Myosphere has stopped</h1>
<p>Please try again. If this page comes back, show it to the person who set Myosphere up.</p>
<p style="font-size: 18px">To that person: install Myosphere again, then run its commands <code>doctor</code> and
<code>shortcut</code>. The error was <code>{}</code></p>
"""


class _LastError(logging.Handler):
    """Remembers the last exception that was logged."""

    error: BaseException | None = None

    def emit(self, record: logging.LogRecord) -> None:
        self.error = record.exc_info[1] if record.exc_info else self.error


def start(arguments: list[str], variables: dict[str, str], checkout: list[str]) -> int:
    """Run Myosphere, and show a page in the browser if it ends with an unforeseen error.

    `variables` are added to the environment, and the folders in `checkout` to the import path.
    """
    os.environ.update(variables)
    sys.path[:0] = checkout
    logging.getLogger().addHandler(last := _LastError(logging.ERROR))
    try:
        from myosphere import main

        # Only the game takes a dropped file. If the file is not a plan, the game says so on its screen.
        status = main(["--plan", sys.argv[1]] if sys.argv[1:] and not arguments else arguments)
    except Exception as error:  # noqa: BLE001 - there is no terminal in which a traceback could show
        last.error, status = error, 1
    if status == 1 and last.error:
        page = Path(sys.argv[0]).absolute().with_name("stopped.html")
        page.write_text(_PAGE.format(html.escape(repr(last.error))), "utf-8")
        webbrowser.open(page.as_uri())
    return status
