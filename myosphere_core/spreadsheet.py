"""Users' text in a CSV file stays text in a spreadsheet."""

import re

# Also after a semicolon or a line break: that is where a cell starts for an Excel set to German or French.
_CELL_START, _FORMULA = r"(?:^|(?<=[;\t\r\n]))", r"(?=[\s\"']*[=+\-@＝＋－＠])"


def spreadsheet_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    return re.sub(_CELL_START + _FORMULA, "'", text)


def unguarded_text(cell: str) -> str:
    """What was given to `spreadsheet_text`."""
    return re.sub(_CELL_START + "'" + _FORMULA, "", cell)
