"""Reading text files as people save them, and writing files so that a crash cannot tear them."""

import codecs
import gzip
import os
import re
import tempfile
import zlib
from pathlib import Path

from recognizer.errors import UserError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A file that is not Unicode is read as Western Windows text, unless it shows signs of another code page:
# a run of accented letters, a sign that is rare in words, or a piece of UTF-8.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[\ufffd¤¦¨¬¯¸ƒˆ˜†‡‰]|[ÂÃÐÑ][^\x00-\x7f]")


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content, unpacked if it is gzipped. More than `limit` bytes are refused unread."""
    try:
        with path.open("rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            content = (gzip.GzipFile(fileobj=file) if packed else file).read(limit + 1)
    except FileNotFoundError:
        raise UserError(f"{path} does not exist. Check the name and the folder.") from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise UserError(f"{path} is a damaged or cut-off gzip file. Copy it again from its source.") from None
    except OSError as error:
        raise UserError(f"{path} cannot be read ({error.strerror}). Choose a file that you may open.") from None
    if len(content) > limit:
        raise UserError(f"{path} holds more than the limit of {limit / 2**20:g} MB. Split it into smaller files.")
    return content


def read_text(path: Path, limit: int) -> str:
    """The file's text with plain newlines, whatever its byte-order mark, Unicode form or line ends."""
    content = read_bytes(path, limit)
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
        if "\0" not in text and (garbled := _NOT_WESTERN.search(text)):
            line = text.count("\n", 0, garbled.start()) + 1
            raise UserError(f"{path}, line {line}, is in an unknown text encoding. Save the file as UTF-8.") from None
    if "\0" in text:
        raise UserError(f"{path} is not a text file that can be read. Save it as plain text in UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark shows as a zero in every other byte.
    head = content[:200]
    if head[1::2].count(0) > len(head) // 4:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) // 4:
        return "utf-16-be"
    return "utf-8"


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that it holds either the old content or the new."""
    draft = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".draft-", delete=False) as file:
            draft = Path(file.name)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        if draft:
            draft.unlink(missing_ok=True)
        reason = error.strerror
        raise UserError(f"{path} cannot be written ({reason}). Free some space or choose another place.") from None


def spreadsheet_text(text: str) -> str:
    """Guard text that a spreadsheet would run as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@", "'")) else text


def require_writable(path: Path) -> None:
    """For finding out before long work, and not after it."""
    probe = path.with_name(f".{path.name}.probe")
    try:
        write_atomically(probe, b"")
    except UserError as error:
        raise UserError(str(error).replace(str(probe), str(path))) from None
    probe.unlink()
