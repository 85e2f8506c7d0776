"""The free text of a reason or a repair."""

from spansage.engine.errors import InputError

LONGEST_REMARK = 4000


def remark(text: str, what: str, *, required: bool = True) -> str:
    """Its lines are kept. Characters that a database or a workbook cannot hold become spaces."""
    lines = ("".join(c if c.isprintable() else " " for c in line) for line in text.splitlines())
    text = "\n".join(lines).strip()
    if required and not text:
        raise InputError(f"{what} is empty")
    if len(text) > LONGEST_REMARK:
        raise InputError(f"{what} is longer than {LONGEST_REMARK} characters")
    return text
