"""YAML read as plain text, lists and mappings, with the line of every value. Nothing is guessed or expanded."""

import re
import unicodedata
from collections.abc import Iterator
from typing import TypeAlias

import yaml

Value: TypeAlias = "str | list[Value] | dict[str, Value]"
Place: TypeAlias = tuple[str | int, ...]

_MAX_DEPTH = 8
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


class Mistake(Exception):
    """A cause and its remedy, at a line of the file."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class Document:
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
                        raise Mistake(_line(event), "a second level starts here. Give it a file of its own.")
                    self.value = self._build(event, ())
        except yaml.MarkedYAMLError as error:
            # An unclosed bracket or quote is noticed late; the context says where it was opened.
            unclosed = error.context_mark and "block" not in (error.context or "")
            mark = error.context_mark if unclosed else error.problem_mark
            remedy = "Indent with spaces, close brackets and quotes, and put quotes around text that holds a colon."
            raise Mistake(mark.line + 1 if mark else 1, f"this is not valid YAML ({error.problem}). {remedy}") from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise Mistake(line, "there is an invisible control character. Type the line again.") from None
        except (ValueError, OverflowError):  # PyYAML lets these out, for an escape that is no character
            raise Mistake(self._reached, "a backslash starts no valid escape. Write the letter itself.") from None

    def line_of(self, place: Place) -> int:
        """The line of the value at `place`, or else of the nearest thing that contains it."""
        while place and place not in self._lines:
            place = place[:-1]
        return self._lines.get(place, 1)

    def _build(self, event: yaml.Event, place: Place) -> Value:
        self._reached = self._lines.setdefault(place, _line(event))
        if isinstance(event, yaml.AliasEvent):
            raise Mistake(_line(event), "aliases (*name) are not supported. Write the value out.")
        if isinstance(event, yaml.ScalarEvent):
            return _text(event)
        if len(place) >= _MAX_DEPTH:
            raise Mistake(_line(event), "this is nested too deeply. Write each piece as '- gap: {turn: 20}'.")
        if isinstance(event, yaml.SequenceStartEvent):
            return [self._build(item, (*place, index)) for index, item in enumerate(self._children())]
        mapping: dict[str, Value] = {}
        for key in self._children():
            if not isinstance(key, yaml.ScalarEvent):
                raise Mistake(_line(key), "a name is expected before the colon. Write it as 'name: value'.")
            name = _text(key).lower()
            if name in mapping:
                raise Mistake(_line(key), f"{name[:40]!r} is given twice. Remove one.")
            self._reached = self._lines[(*place, name)] = _line(key)
            mapping[name] = self._build(next(self._events), (*place, name))
        return mapping

    def _children(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event


def _text(event: yaml.ScalarEvent) -> str:
    if _UNPRINTABLE.search(event.value):
        raise Mistake(_line(event), "a backslash makes a character that cannot be shown. Write the letter itself.")
    return unicodedata.normalize("NFC", event.value)


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1
