"""Patients' names: how they are cleaned for storage, and when two of them count as the same."""

import unicodedata

from myosphere_core.errors import UserError

MAX_NAME_LENGTH = 100
VISITOR = "Visitor"
"""The name of the patient under whom guests and "Try with keys" are logged."""

_APOSTROPHES = str.maketrans("’‘ʼ", "'''")


def clean_name(typed: str) -> str:
    """Return the name as it is stored, with single spaces. An empty, long or unprintable one is refused."""
    name = unicodedata.normalize("NFC", " ".join(typed.split()))
    if not name_key(name):
        raise UserError("The patient's name is empty. Type a name or initials.")
    if len(name) > MAX_NAME_LENGTH:
        raise UserError(f"The patient's name is longer than {MAX_NAME_LENGTH} letters. Type a shorter one.")
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise UserError("The patient's name holds a character that cannot be shown. Type it again, without pasting.")
    return name


def name_key(name: str) -> str:
    """Return the key by which names are compared.

    It is equal for names that differ only in case, spacing, Unicode form, apostrophe style or invisible marks.
    """
    visible = "".join(letter for letter in name if unicodedata.category(letter) != "Cf")
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", visible).casefold())
    # A terminal in the wrong encoding hands over lone surrogates, which SQLite cannot take.
    return " ".join(folded.translate(_APOSTROPHES).split()).encode(errors="backslashreplace").decode()
