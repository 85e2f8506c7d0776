"""Finding an owner's words for a type of structure in the workbook's own list of codes."""

import re
import unicodedata
from collections.abc import Sequence

# The first digit of a superstructure's code tells its material.
_MATERIAL_DIGITS = {"steel": "128", "rc": "3", "pc": "4", "other": "569"}


def listed_code(written: str, listed: Sequence[str], material: str | None = None) -> str | None:
    """Return the one entry, such as "13-逆Ｔ式橋台", that has this text, name or code.

    A type is never guessed: with no match, or several, the result is None.
    """
    wanted = _plain(written)
    found = [entry for entry in listed if wanted in _names(entry)]
    if not found and "_" in written:  # xROAD spells the material otherwise, after the same digit
        digit, name = wanted[:1], _plain(written.rpartition("_")[2])
        found = [entry for entry in listed if entry[0] == digit and name in _names(entry)]
    if len(found) > 1 and material in _MATERIAL_DIGITS:
        found = [entry for entry in found if entry[0] in _MATERIAL_DIGITS[material]]
    return found[0] if len(found) == 1 else None


def _names(entry: str) -> set[str]:
    code, _, name = entry.partition("-")
    # A name starts with its material's circled digit, which lists may write plain or leave out.
    unnumbered = re.sub("[①-⑳]", "", name)
    return {code, *map(_plain, (entry, name, unnumbered, name.rpartition("_")[2]))}


def _plain(text: str) -> str:
    return re.sub(r"[\s_\-:]", "", unicodedata.normalize("NFKC", text)).upper()
