"""Cleaning the text that users type: the reason for a decision, or a description of work."""

from spansage.engine.errors import InputError
from spansage.engine.text import Text

MAX_REMARK_LENGTH = 4000

_EMPTY = Text("{what} is empty", "{what}を入力してください")
_TOO_LONG = Text(
    "{what} is longer than {limit} characters", "{what}は{limit}文字以内にしてください"
)


def clean_remark(text: str, what: Text, *, required: bool = True) -> str:
    """Return free text with its lines, and with spaces for what a workbook cannot hold."""
    lines = "\n".join(map(printable, text.splitlines()))
    return check_length(lines.strip(), what, MAX_REMARK_LENGTH, required)


def check_length(text: str, what: Text, limit: int, required: bool) -> str:
    """Return the text. Raise InputError if it is too long, or is required and empty."""
    if required and not text:
        raise InputError(_EMPTY.format(what=what))
    if len(text) > limit:
        raise InputError(_TOO_LONG.format(what=what, limit=limit))
    return text


def printable(text: str) -> str:
    """Return the text with a space for each character that cannot be printed."""
    return "".join(c if c.isprintable() else " " for c in text)
