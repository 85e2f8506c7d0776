"""Rule files written back in the encoding and line ends that they had."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.reading.decoding import decode, detect_encoding
from spansage.engine.text import Text
from spansage.io.output import atomic_write
from spansage.library import SHIPPED_KBS

_SHIPPED = Text(
    "is a link to shipped rules, which are never edited in place; remove the link",
    "同梱のルールへのリンクのため編集できません。リンクを削除してください",
)


@contextmanager
def replace_rule_files(
    folder: Path,
    old: Mapping[str, str],
    new: Mapping[str, str],
    exact: Mapping[str, bytes] | None = None,
) -> Iterator[None]:
    """Replace the folder's rule files with `new`. If that or the block fails, restore them.

    A file keeps its encoding and line ends, unless `exact` has its bytes.
    """
    changed = [name for name in {**old, **new} if old.get(name) != new.get(name)]
    with ExitStack() as undo:
        # A subfolder counts from when it has a kb.yaml, so that is written last.
        for name in sorted(changed, key=lambda name: name.endswith(MAIN_FILE)):
            path = folder / name
            if path.resolve().is_relative_to(SHIPPED_KBS.resolve()):
                raise InputError(_SHIPPED, Place(name))
            before = path.read_bytes() if name in old or path.exists() else None
            data = _encoded(new[name], before or b"") if name in new else None
            _put(path, data and (exact or {}).get(name, data))
            undo.callback(_put, path, before)
        yield
        undo.pop_all()


def unusual_bytes(folder: Path, texts: Mapping[str, str]) -> dict[str, bytes]:
    """Return the folder's files that hold these texts, but not as plain UTF-8 with line feeds."""
    held = {name: path.read_bytes() for name in texts if (path := folder / name).is_file()}
    unusual = ((name, data) for name, data in held.items() if data != texts[name].encode())
    return {name: data for name, data in unusual if decode(data, name) == texts[name]}


def _encoded(text: str, like: bytes) -> bytes:
    encoding = detect_encoding(like)
    if "\r\n" in like.decode(encoding):
        text = text.replace("\n", "\r\n")
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        return text.encode("utf-8")


def _put(path: Path, data: bytes | None) -> None:
    if data is None:
        try:
            path.unlink()
        except OSError as error:
            message = Text("cannot be removed: ", "削除できません：") + error_text(error)
            raise InputError(message, Place(path.name)) from None
        return
    with atomic_write(path.resolve()) as draft:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
