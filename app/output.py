"""Writing results: a file is written whole or not at all."""

import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from spansage.engine.errors import InputError, Place


def to_json(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


@contextmanager
def whole(path: Path) -> Iterator[Path]:
    """A draft path beside `path`, for a file or a folder. It becomes `path` only on success."""
    path = path.absolute()
    draft = path.with_name(f".{secrets.token_hex(4)}.draft{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        if draft.is_dir() and path.is_dir():
            path.rmdir()  # only an empty one; Windows will not replace a folder
        draft.replace(path)
    except OSError as error:
        remedy = "; close it if it is open elsewhere" if isinstance(error, PermissionError) else ""
        raise InputError(f"cannot be written: {error.strerror}{remedy}", Place(str(path))) from None
    finally:
        if draft.is_dir():
            shutil.rmtree(draft)
        elif draft.exists():
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    with whole(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
