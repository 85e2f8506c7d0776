"""The shipped files from which a copy was made. They are the base of a merge with a new release."""

import json
from collections.abc import Mapping
from pathlib import Path

from spansage.engine.checks.cases.reading import read_case_sources
from spansage.engine.errors import InputError, Place
from spansage.engine.language.folders import MAX_FILES, read_sources
from spansage.engine.reading.decoding import decode, read_bytes
from spansage.engine.reading.models import FormatOne, Model, refuse_newer_format, validate
from spansage.engine.reading.yaml_reader import MAX_BYTES
from spansage.engine.text import Text
from spansage.library import SHIPPED_KBS

BASE_FILE = "shipped_base.json"
BASE_FORMAT = 1
_DAMAGED = Text(
    "is damaged; restore it from a backup, or remove it",
    "破損しています。バックアップから戻すか、削除してください",
)


class ShippedBase(Model):
    """The text of the rule files and test cases of the shipped knowledge base `kb`."""

    format: FormatOne
    kb: str
    files: dict[str, str]


def shipped_files(name: str) -> dict[str, str]:
    """Return the own rule files and test cases of a shipped knowledge base, as it is installed."""
    folder = SHIPPED_KBS / name
    own = {file: text for file, text in read_sources(folder).items() if "/" not in file}
    return own | read_case_sources(folder)


def base_text(name: str, files: Mapping[str, str]) -> str:
    """Return the text of a base file."""
    data = {"format": BASE_FORMAT, "kb": name, "files": dict(sorted(files.items()))}
    return json.dumps(data, ensure_ascii=False, indent=1) + "\n"


def base_of(folder: Path) -> dict[str, str]:
    """Return a folder's base file by its name, or nothing. A shipped folder is its own base."""
    if folder.resolve().parent == SHIPPED_KBS.resolve():
        name = folder.resolve().name
        return {BASE_FILE: base_text(name, shipped_files(name))}
    if not (path := folder / BASE_FILE).is_file():
        return {}
    return {BASE_FILE: decode(read_bytes(path, 2 * MAX_BYTES), path.name)}


def read_base(text: str, shown: str = BASE_FILE) -> ShippedBase:
    """Parse a base file. Raises InputError if it is damaged or of a newer format."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(_DAMAGED, Place(shown)) from None
    refuse_newer_format(data, "base of a copy", BASE_FORMAT)
    base = validate(ShippedBase, data, shown)
    if len(base.files) > 2 * MAX_FILES:
        raise InputError(_DAMAGED, Place(shown))
    return base
