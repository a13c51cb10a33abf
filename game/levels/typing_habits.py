"""Turns what Notepad, Word and a decimal comma make of a level into the YAML that was meant, line for line."""

import re

_SIGNS = str.maketrans({"\N{NO-BREAK SPACE}": " ", "\N{MINUS SIGN}": "-"})
_BULLET = re.compile(r"^([ \t]*)[–—•](?=[ \t])", re.MULTILINE)
_CURLY_QUOTES = re.compile(r"(?<=: )(?:[“„]([^“”„\"\\\n]*)[”“]|‘([^‘’\"\\\n]*)’)(?= *(?:[,;}#]|$))", re.MULTILINE)
_SETTINGS = re.compile(r"\{[^{}\n]*\}")
_IN_SETTINGS = re.compile(r"""(?P<quoted>:\s+(?:"[^"]*"|'[^']*'))|(?P<decimal>(?<=\d),(?=\d))|;(?=[\s}]|[a-zA-Z]+:)""")
_NOT_A_HEADING = re.compile(r"(?!#).*:(?: |$)|(?:version|title|world|teach|track) *[:=]|[{%]|-(?!---)", re.IGNORECASE)
_FENCE = re.compile(r"^```.*", re.MULTILINE)


def readings(text: str) -> list[str]:
    """One, or with tabs one for each width that an editor may have shown them in."""
    return list(dict.fromkeys(_as_meant(text, tab) for tab in ((2, 4, 8) if "\t" in text else (2,))))


def _as_meant(text: str, tab: int) -> str:
    text = _BULLET.sub(r"\1-", _FENCE.sub("", text.translate(_SIGNS)))
    text = _CURLY_QUOTES.sub(r'"\1\2"', text)
    text = _SETTINGS.sub(lambda found: _IN_SETTINGS.sub(_separator, found[0]), text)
    lines = text.split("\n")
    for index, line in enumerate(lines):
        words = line.lstrip(" \t")
        lines[index] = line[: len(line) - len(words)].expandtabs(tab) + words.replace("\t", " ")
    for index, line in enumerate(lines):  # A heading above the first setting.
        if _NOT_A_HEADING.match(line.lstrip()):
            break
        lines[index] = ""
    return "\n".join(lines)


def _separator(found: re.Match[str]) -> str:
    return found["quoted"] or ("." if found["decimal"] else ", ")
