"""The free text of a reason or a repair."""

from spansage.engine.errors import InputError

MAX_REMARK_LENGTH = 4000


def remark(text: str, what: str, *, required: bool = True) -> str:
    """Its lines are kept. Characters that a database or a workbook cannot hold become spaces."""
    lines = ("".join(c if c.isprintable() else " " for c in line) for line in text.splitlines())
    text = "\n".join(lines).strip()
    if required and not text:
        raise InputError(f"{what} is empty")
    if len(text) > MAX_REMARK_LENGTH:
        raise InputError(f"{what} is longer than {MAX_REMARK_LENGTH} characters")
    return text
