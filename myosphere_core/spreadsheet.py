"""Keeps a spreadsheet from running text in our CSV files as a formula."""

import re

# A cell can also start after a semicolon, a tab or a line break. A German or French Excel splits at semicolons.
_CELL_START, _FORMULA = r"(?:^|(?<=[;\t\r\n]))", r"(?=[\s\"']*[=+\-@＝＋－＠])"


def spreadsheet_text(text: str) -> str:
    """Put an apostrophe before anything that a spreadsheet would run as a formula."""
    return re.sub(_CELL_START + _FORMULA, "'", text)


def unguarded_text(cell: str) -> str:
    """Remove the apostrophes that `spreadsheet_text` added."""
    return re.sub(_CELL_START + "'" + _FORMULA, "", cell)
