"""Writing results: a file is written whole or not at all."""

import errno
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from spansage.engine.errors import InputError, Place

_RUST_ERROR = re.compile(r"\(os error (\d+)\)")  # how polars words an error of the system
_REMEDIES = {
    errno.EACCES: "; close it if it is open elsewhere",
    errno.EPERM: "; close it if it is open elsewhere",
    errno.ENOSPC: "; the disk is full, so free some space or write to another disk",
}


def to_json(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """A draft path beside `path`, for a file or a folder. It becomes `path` only on success."""
    path = path.absolute()
    draft = path.with_name(f".{secrets.token_hex(4)}.draft{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        if draft.is_dir() and path.is_dir():
            path.rmdir()  # only an empty one; Windows will not replace a folder
        draft.replace(path)
    except Exception as error:
        if (cause := _system_cause(error)) is None:
            raise
        raise InputError(f"cannot be written: {cause}", Place(str(path))) from None
    finally:
        with suppress(OSError):  # a failure here would hide the cause
            if draft.is_dir():
                shutil.rmtree(draft)
            else:
                draft.unlink()


def _system_cause(error: Exception) -> str | None:
    """Return why the system refused a write, even if a library wrapped it; else None."""
    if isinstance(error, InputError):
        return None
    for inner in (error, error.__cause__, *error.args):
        if isinstance(inner, OSError) and inner.strerror:
            return inner.strerror + _REMEDIES.get(inner.errno or 0, "")
    if code := _RUST_ERROR.search(str(error)):
        if os.name == "nt":  # Windows' own codes, which are not errno's
            return str(error)
        return os.strerror(int(code[1])) + _REMEDIES.get(int(code[1]), "")
    return str(error) if isinstance(error, OSError) else None


def write_text(path: Path, text: str) -> None:
    with atomic_write(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
