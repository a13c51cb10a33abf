"""Turns what Notepad, Word and a decimal comma make of a level into the YAML that was meant, line for line."""

import re

_SIGNS = str.maketrans({"\N{NO-BREAK SPACE}": " ", "\N{MINUS SIGN}": "-"})
_BULLET = re.compile(r"^([ \t]*)[–—•](?=[ \t])", re.MULTILINE)
_CURLY_QUOTES = re.compile(r"(?<=: )(?:[“„]([^“”„\"\\\n]*)[”“]|‘([^‘’\"\\\n]*)’)(?= *(?:[,}#]|$))", re.MULTILINE)
_SETTINGS = re.compile(r"\{[^{}\"'\n]*\}")
_FENCE = re.compile(r"^```.*", re.MULTILINE)


def as_meant(text: str) -> str:
    text = _BULLET.sub(r"\1-", _FENCE.sub("", text.translate(_SIGNS)))
    text = _CURLY_QUOTES.sub(r'"\1\2"', text)
    text = _SETTINGS.sub(lambda found: re.sub(r"(?<=\d),(?=\d)", ".", found[0]).replace("; ", ", "), text)
    lines = text.split("\n")
    # Beside lines that are indented with spaces, nobody knows how wide a tab was meant to be.
    only_tabs = not any(line.startswith(" ") and line.strip()[:1] not in ("", "#") for line in lines)
    for index, line in enumerate(lines):
        words = line.lstrip(" \t")
        indent = line[: len(line) - len(words)]
        if only_tabs or words[:1] in ("", "#"):
            indent = indent.replace("\t", "  ")
        lines[index] = indent + words.replace("\t", " ")
    for index, line in enumerate(lines):  # A heading above the first setting.
        if (":" in line and not line.lstrip().startswith("#")) or line.lstrip().startswith(("-", "{", "%")):
            break
        lines[index] = ""
    return "\n".join(lines)
