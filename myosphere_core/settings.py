"""Reads small JSON files of settings, and forgives the slips that people make when they edit them."""

import json
import re
from pathlib import Path
from typing import Any

from myosphere_core.errors import UserError
from myosphere_core.files import read_text

MAX_BYTES = 2**16
MAX_DEPTH = 8

# This matches the pieces of text that may need rewriting before the `json` module accepts them.
_TOKEN = re.compile(
    r"""(?P<path>"(?:[A-Za-z]:|\\\\[\w.-]+\\\w)(?:\\?[^"\\\n])*\\"(?=\s*[,}]))  # such as "D:\"
    |(?P<text>"(?:[^"\\\n]|\\.)*"?|“[^”\n]*”?|„[^“”\n]*[“”]?)
    |(?P<comment>(?://|\#).*|/\*(?s:.*?)(?:\*/|\Z)|^```.*)
    |(?P<decimal>(?<=\d),(?=\d+\s*[,}\n/\#]))
    |(?P<space>\xa0)
    |(?P<word>(?i:true|false|null))
    |(?P<bracket>[][{}])""",
    re.VERBOSE | re.MULTILINE,
)
# A heading is everything before the first opening brace that is not inside a comment.
_HEADING = re.compile(r"(?:(?://|\#).*|[^{])*+(?=\{)")
# Strings are matched first, as group 1, so that a comma inside a string is left alone.
_TRAILING_COMMA = re.compile(r'("(?:[^"\\\n]|\\.)*"?)|,(?=\s*[]}])')


def read_settings(path: Path) -> dict[str, Any]:
    """Return the file's settings, with their names in lower case.

    The file may have a title, comments, a trailing comma, decimal commas, curly quotes, and a pasted Windows path.
    """
    text = read_text(path, MAX_BYTES)
    start = heading.end() if (heading := _HEADING.match(text)) else max(text.find("{"), 0)
    text = "\n" * text.count("\n", 0, start) + text[start:]
    try:
        found = json.loads(_to_strict_json(text), object_pairs_hook=_without_repeats)
        if not isinstance(found, dict):
            raise ValueError("it holds no settings")
        return _without_repeats([(name.strip().lower(), value) for name, value in found.items()])
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno} is not valid JSON"
    except ValueError as error:
        cause = str(error).partition(":")[0]
    raise UserError(f"{path} is damaged: {cause}. Mend it, or remove it.")


def _to_strict_json(text: str) -> str:
    """Rewrite edited text as valid JSON. Line breaks are kept, so that an error names the right line."""
    opened: list[str] = []

    def tidy(token: re.Match[str]) -> str:
        if token["bracket"]:
            opened[:] = [*opened, token[0]] if token[0] in "[{" else opened[:-1]
            if len(opened) > MAX_DEPTH:
                raise ValueError(f"it is nested more than {MAX_DEPTH} deep")
            return token[0]
        if token["text"] or token["path"]:
            return _to_json_string(token[0])
        if token["decimal"]:
            return "," if opened[-1:] == ["["] else "."
        return token[0].lower() if token["word"] else " " + "\n" * token[0].count("\n")

    return _TRAILING_COMMA.sub(lambda found: found[1] or "", _TOKEN.sub(tidy, text))


def _to_json_string(quoted: str) -> str:
    r"""Rewrite a quoted string as valid JSON.

    No setting holds a control character, so `C:\new` must be a path whose backslash was not doubled.
    """
    if len(quoted) < 2 or quoted[-1] not in '"”“':
        return quoted
    try:
        meant = json.loads(f'"{quoted[1:-1]}"')
        meant.encode()
    except ValueError:
        meant = "\0"
    return json.dumps(quoted[1:-1] if re.search(r"[\0-\x1f]", meant) else meant)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Make a dictionary of the pairs, and refuse a name that is given two different values."""
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found and found[name] != value:
            raise ValueError(f"{name[:40]!r} is given twice")
        found[name] = value
    return found
