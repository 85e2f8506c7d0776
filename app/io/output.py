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

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.text import Text

_RUST_ERROR = re.compile(r"\(os error (\d+)\)")  # how polars words an error of the system
_CLOSE_IT = Text("; close it if it is open elsewhere", "。開いている場合は閉じてください")
_DISK_FULL = Text(
    "; the disk is full, so free some space or write to another disk",
    "。空きを作るか、別のディスクに書き出してください",
)
_REMEDIES = {errno.EACCES: _CLOSE_IT, errno.EPERM: _CLOSE_IT, errno.ENOSPC: _DISK_FULL}


def to_json(data: Any) -> str:
    """Return data as indented JSON. NaN and infinity are refused."""
    return json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield a temporary path for a file or folder, which replaces `path` only on success."""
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
        raise InputError(
            Text("cannot be written: ", "書き込めません：") + cause, Place(str(path))
        ) from None
    finally:
        with suppress(OSError):  # a failure here would hide the cause
            if draft.is_dir():
                shutil.rmtree(draft)
            else:
                draft.unlink()


def _system_cause(error: Exception) -> Text | None:
    """Return why the system refused a write, even if a library wrapped it; else None."""
    if isinstance(error, InputError):
        return None
    for inner in (error, error.__cause__, *error.args):
        if isinstance(inner, OSError) and inner.strerror:
            return error_text(inner) + _REMEDIES.get(inner.errno or 0, Text())
    if code := _RUST_ERROR.search(str(error)):
        if os.name == "nt":  # Windows' own codes, which are not errno's
            return error_text(error)
        return _system_cause(OSError(int(code[1]), os.strerror(int(code[1]))))
    return error_text(error) if isinstance(error, OSError) else None


def write_text(path: Path, text: str) -> None:
    """Write a UTF-8 text file atomically."""
    with atomic_write(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
