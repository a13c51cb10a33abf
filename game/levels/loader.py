"""Finds and reads level files. Each error names the file, the line and the remedy."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from pydantic import ValidationError

from game.levels.endless import ENDLESS
from game.levels.plain_yaml import LevelFileError, Place, Value, YamlDocument, readings
from game.rules.level import MAX_PIECES, PIECE_TYPES, Level
from game.rules.pieces.guided import Piece
from myosphere_core.errors import UserError
from myosphere_core.files import read_text
from myosphere_core.resources import LEVELS_FOLDER

VERSION = 2  # This is the newest version of the file format. Version 2 added `kind`, with Drive and Carry.
MAX_BYTES = 2**17
# A level must have these keys. Each has the example that is shown if it is missing.
_EXAMPLES = {"version": f"version: {VERSION}", "title": "title: My level", "track": "track: [hurdle, tunnel]"}
_OPTIONS = ("kind", "world", "teach")
_COUNTS = [str(times) for times in range(1, MAX_PIECES + 1)]  # A `repeat` may have these counts.
ENDINGS = (".yaml", ".yml")


def shipped_levels() -> list[Level]:
    """Return the levels that come with the game, in playing order, which is the order of their ids."""
    return list(_read_shipped())


@cache
def _read_shipped() -> tuple[Level, ...]:
    """The menus ask for these often, and reading them takes a fifth of a second."""
    return tuple(_read(path, level_id) for level_id, path in _shipped_files().items())


def load_level(id_or_path: str | Path) -> Level:
    """Load a shipped level by its id, or any level file by its path."""
    shipped = _shipped_files()
    if isinstance(id_or_path, str) and id_or_path in shipped:
        return _read(shipped[id_or_path], id_or_path)
    path = Path(id_or_path)
    if isinstance(id_or_path, str) and not path.suffix and len(path.parts) <= 1:
        raise UserError(f"There is no level {id_or_path!r}. Choose {', '.join(shipped)}, or give a .yaml file's path.")
    return _read(path, id_of(path))


def user_levels(folder: Path) -> tuple[list[Level], list[UserError]]:
    """Return the folder's readable levels, and an error for each other level file. The folder need not exist."""
    levels: list[Level] = []
    errors: list[UserError] = []
    taken = {ENDLESS, *_shipped_files()}
    try:
        paths = sorted(folder.iterdir()) if folder.is_dir() else []
    except OSError as error:
        return [], [UserError(f"{folder} cannot be opened ({error.strerror}). Check its permissions.")]
    for path in paths:
        if path.name.lower().endswith((".yaml.txt", ".yml.txt")):  # Notepad adds .txt, and Windows hides it.
            errors.append(UserError(f"{path} ends in .txt, so it is not taken for a level. Rename it to {path.stem}."))
        if path.suffix.lower() not in ENDINGS or path.name.startswith((".", "~$")):
            continue
        if id_of(path) in taken:  # The log knows a level by its id alone.
            errors.append(UserError(f"{path}: another level is already called {path.stem!r}. Rename the file."))
            continue
        try:
            levels.append(_read(path, id_of(path)))
            taken.add(id_of(path))
        except UserError as error:
            errors.append(error)
    return levels, errors


def id_of(path: Path) -> str:
    """Return a level file's id. It is the same on every computer, though macOS may store accents separately."""
    return unicodedata.normalize("NFC", path.stem.encode(errors="replace").decode())


def shipped_text(level_id: str) -> str:
    """Return the text of a shipped level's file, with its comments."""
    shipped = _shipped_files()
    if level_id not in shipped:
        raise UserError(f"There is no level {level_id!r}. Choose {', '.join(shipped)}.")
    return shipped[level_id].read_text(encoding="utf-8")


def _shipped_files() -> dict[str, Path]:
    files = sorted(LEVELS_FOLDER.iterdir(), key=lambda file: file.name)
    return {file.name.removesuffix(".yaml"): file for file in files if file.name.endswith(".yaml")}


def _read(path: Path, level_id: str) -> Level:
    """Read a level file. Of the possible readings of its tabs, all that are valid must give the same level."""
    text = read_text(path, MAX_BYTES)
    levels: set[Level] = set()
    errors: list[LevelFileError] = []
    for reading in readings(text):
        try:
            levels.add(_level(YamlDocument(reading), level_id))
        except LevelFileError as error:
            errors.append(error)
    if len(levels) == 1:
        return levels.pop()
    if levels:
        line = text.count("\n", 0, text.index("\t")) + 1
        errors = [LevelFileError(line, "tabs and spaces are mixed, so the level has two meanings. Indent with spaces.")]
    furthest = max(errors, key=lambda error: error.line)
    raise UserError(f"{path}, line {furthest.line}: {' '.join(str(furthest).split())}")


def _level(document: YamlDocument, level_id: str) -> Level:
    """Validate a document as a level, and reword any error so that it points at a line of the file."""
    top = document.value if isinstance(document.value, dict) else {}
    # The version comes first: a newer file may hold names that are unknown here.
    if not re.fullmatch(rf"[1-{VERSION}]([.,]0+)?", str(top.get("version", VERSION))):
        message = f"this Myosphere reads levels up to version {VERSION}. Update it, or write 'version: {VERSION}'."
        raise LevelFileError(document.line_of(("version",)), message)
    _check_names(document, (), top, (*_EXAMPLES, *_OPTIONS))
    for name, example in _EXAMPLES.items():
        if name not in top:
            raise LevelFileError(document.line_of(()), f"the {name} is missing. Add a line such as '{example}'.")
    entries = _entries(document, ("track",), top["track"])
    piece_type = next((each for kind, each in PIECE_TYPES.items() if kind == str(top.get("kind")).lower()), Piece)
    known = tuple(name for name in piece_type.model_fields if name != "kind")
    track = [_piece(document, place, entry, known) for place, entry in entries[: MAX_PIECES + 1]]
    settings = {name: top[name] for name in ("title", *_OPTIONS) if name in top}
    try:
        return Level.model_validate({"id": level_id, "track": track, **settings})
    except ValidationError as error:
        first = error.errors()[0]
        place = first["loc"]
        if len(place) == 3:  # In the file, a piece's settings stand under its kind.
            index = int(place[1])
            place = (*entries[index][0], str(track[index]["kind"]), place[2])
        if first["type"] == "value_error":
            message = str(first["ctx"]["error"])
        elif place == ("title",):
            message = "the title must be text of 1 to 40 characters. Write it as 'title: My level'."
        elif place == ("teach",):
            message = "teach must be yes or no. Write it as 'teach: yes'."
        else:
            message = f"the {place[-1]} must be a number. Write it without a unit, as in 3.5."
        raise LevelFileError(document.line_of(place), message) from None


def _entries(document: YamlDocument, place: Place, track: Value) -> list[tuple[Place, Value]]:
    """Return a track's pieces with their places in the file, and with each `repeat` written out."""
    if not isinstance(track, list):
        raise LevelFileError(
            document.line_of(place), f"the {place[-1]} must be a list. Start each piece's line with '- '."
        )
    entries: list[tuple[Place, Value]] = []
    for index, entry in enumerate(track):
        here = (*place, index)
        if not isinstance(entry, dict) or "repeat" not in entry:
            entries.append((here, entry))
            continue
        if len(place) > 1:
            raise LevelFileError(
                document.line_of(here), "a repeat cannot stand inside another. Write the inner one out."
            )
        _check_names(document, here, entry, ("repeat", "pieces"))
        if entry["repeat"] not in _COUNTS or "pieces" not in entry:
            remedy = "Write '- repeat: 3', and under the word repeat 'pieces: [hurdle, door]'."
            raise LevelFileError(
                document.line_of(here), f"a repeat needs a count from 1 to {MAX_PIECES} and pieces. {remedy}"
            )
        entries += _entries(document, (*here, "pieces"), entry["pieces"]) * int(str(entry["repeat"]))
        if len(entries) > MAX_PIECES:
            break  # The level will be refused as too long, so the rest need not be written out.
    return entries


def _piece(document: YamlDocument, place: Place, entry: Value, known: tuple[str, ...]) -> dict[str, Value]:
    if isinstance(entry, str):
        return {"kind": entry.lower()}
    if isinstance(entry, dict) and len(entry) == 1:
        [(kind, settings)] = entry.items()
        if settings == "":
            return {"kind": kind}
        if isinstance(settings, dict):
            _check_names(document, (*place, kind), settings, known)
            return {"kind": kind, **settings}
    message = "this is not one piece. Write it as '- gap', or with settings as '- gap: {length: 3, turn: 20}'."
    raise LevelFileError(document.line_of(place), message)


def _check_names(document: YamlDocument, place: Place, mapping: dict[str, Value], known: tuple[str, ...]) -> None:
    for name in mapping:
        if name not in known:
            remedy = f"Use {', '.join(known)}, with a space after the colon."
            if name.isdigit():  # In {length: 3, 5}, the comma starts a new setting.
                remedy = "Write decimals with a point, as in 3.5."
            raise LevelFileError(document.line_of((*place, name)), f"{name[:40]!r} is not a setting here. {remedy}")
