"""Reads YAML as people type it, and keeps the line of every value for error messages.

`readings` turns text from Notepad or Word, or with decimal commas, into the YAML that was meant, without moving any
line. `YamlDocument` parses that into plain text, lists and mappings, and guesses no types.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import TypeAlias

import yaml

Value: TypeAlias = "str | list[Value] | dict[str, Value]"
Place: TypeAlias = tuple[str | int, ...]  # A place is the path of keys and list indices that leads to a value.

_MAX_DEPTH = 8  # Deeper nesting is refused, so that no file can exhaust the stack.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


class LevelFileError(Exception):
    """An error at one line of a level file. Its message gives the cause and the remedy."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class YamlDocument:
    """The single document in `text`. Every scalar stays a string, so `no` and `007` mean what they say.

    Names before a colon are given in lower case.
    """

    def __init__(self, text: str) -> None:
        self.value: Value = ""
        self._lines: dict[Place, int] = {}
        self._reached = 1
        self._events: Iterator[yaml.Event] = yaml.parse(text, Loader=yaml.BaseLoader)
        try:
            for event in self._events:
                if isinstance(event, yaml.NodeEvent):
                    if self._lines:
                        raise LevelFileError(_line(event), "a second level starts here. Give it a file of its own.")
                    self.value = self._build(event, ())
        except yaml.MarkedYAMLError as error:
            # An unclosed bracket or quote is noticed late; the context says where it was opened.
            unclosed = error.context_mark and "block" not in (error.context or "")
            mark = error.context_mark if unclosed else error.problem_mark
            remedy = "Indent with spaces, close brackets and quotes, and put quotes around text that holds a colon."
            raise LevelFileError(
                mark.line + 1 if mark else 1, f"this is not valid YAML ({error.problem}). {remedy}"
            ) from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise LevelFileError(line, "there is an invisible control character. Type the line again.") from None
        except (ValueError, OverflowError):  # PyYAML raises these for an escape that is not a character.
            raise LevelFileError(
                self._reached, "a backslash starts no valid escape. Write the letter itself."
            ) from None

    def line_of(self, place: Place) -> int:
        """Return the line of the value at `place`, or else of the nearest thing that contains it."""
        while place and place not in self._lines:
            place = place[:-1]
        return self._lines.get(place, 1)

    def _build(self, event: yaml.Event, place: Place) -> Value:
        self._reached = self._lines.setdefault(place, _line(event))
        if isinstance(event, yaml.AliasEvent):
            raise LevelFileError(_line(event), "aliases (*name) are not supported. Write the value out.")
        if isinstance(event, yaml.ScalarEvent):
            return _text(event)
        if len(place) >= _MAX_DEPTH:
            raise LevelFileError(_line(event), "this is nested too deeply. Write each piece as '- gap: {turn: 20}'.")
        if isinstance(event, yaml.SequenceStartEvent):
            return [self._build(item, (*place, index)) for index, item in enumerate(self._children())]
        mapping: dict[str, Value] = {}
        for key in self._children():
            if not isinstance(key, yaml.ScalarEvent):
                raise LevelFileError(_line(key), "a name is expected before the colon. Write it as 'name: value'.")
            name = _text(key).lower()
            if name in mapping:
                raise LevelFileError(_line(key), f"{name[:40]!r} is given twice. Remove one.")
            self._reached = self._lines[(*place, name)] = _line(key)
            mapping[name] = self._build(next(self._events), (*place, name))
        return mapping

    def _children(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event


def _text(event: yaml.ScalarEvent) -> str:
    if _UNPRINTABLE.search(event.value):
        raise LevelFileError(
            _line(event), "a backslash makes a character that cannot be shown. Write the letter itself."
        )
    return unicodedata.normalize("NFC", event.value)


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1


# Word puts these signs, bullets and quotes in the place of the plain ones.
_SIGNS = str.maketrans({"\N{NO-BREAK SPACE}": " ", "\N{MINUS SIGN}": "-"})
_BULLET = re.compile(r"^([ \t]*)[–—•](?=[ \t])", re.MULTILINE)
_CURLY_QUOTES = re.compile(r"(?<=: )(?:[“„]([^“”„\"\\\n]*)[”“]|‘([^‘’\"\\\n]*)’)(?= *(?:[,;}#]|$))", re.MULTILINE)
_BRACES = re.compile(r"\{[^{}\n]*\}")
# Between braces, this finds quoted text (which stays), decimal commas, and semicolons that stand for commas.
_IN_BRACES = re.compile(r"""(?P<quoted>:\s+(?:"[^"]*"|'[^']*'))|(?P<decimal>(?<=\d),(?=\d))|;(?=[\s}]|[a-zA-Z]+:)""")
# This matches a line that is, or was meant as, YAML.
_NOT_A_HEADING = re.compile(r"(?!#).*:(?: |$)|(?:version|title|world|teach|track) *[:=]|[{%]|-(?!---)", re.IGNORECASE)
_FENCE = re.compile(r"^```.*", re.MULTILINE)  # Text that was copied from Markdown may still have its code fence.


def readings(text: str) -> list[str]:
    """Return the YAML that `text` may mean: one text, or one for each width that an editor may give its tabs."""
    return list(dict.fromkeys(_as_meant(text, tab) for tab in ((2, 4, 8) if "\t" in text else (2,))))


def _as_meant(text: str, tab: int) -> str:
    text = _BULLET.sub(r"\1-", _FENCE.sub("", text.translate(_SIGNS)))
    text = _CURLY_QUOTES.sub(r'"\1\2"', text)
    text = _BRACES.sub(lambda found: _IN_BRACES.sub(_separator, found[0]), text)
    lines = text.split("\n")
    for index, line in enumerate(lines):
        words = line.lstrip(" \t")
        lines[index] = line[: len(line) - len(words)].expandtabs(tab) + words.replace("\t", " ")
    for index, line in enumerate(lines):  # Any heading above the first setting is blanked.
        if _NOT_A_HEADING.match(line.lstrip()):
            break
        lines[index] = ""
    return "\n".join(lines)


def _separator(found: re.Match[str]) -> str:
    return found["quoted"] or ("." if found["decimal"] else ", ")
