"""Change values in YAML text by their key paths, and leave the comments and layout as they were."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.origins import origin
from spansage.engine.reading.yaml_reader import parse_yaml, place_of
from spansage.engine.rewriting.alignment import plain
from spansage.engine.rewriting.rewriter import rewrite
from spansage.engine.rewriting.style import Key, KeyPath, flow
from spansage.engine.text import Text

__all__ = [
    "Key",
    "KeyPath",
    "add_entry",
    "edit_sources",
    "file_of",
    "flow",
    "move_entry",
    "remove_entry",
    "set_values",
]

_SHARED = Text(
    "{path} is written once for several entries, so it cannot take different values",
    "{path} は複数の定義に共通の値のため、別々の値にはできません",
)


def edit_sources(kb: KnowledgeBase, changes: Mapping[KeyPath, Any]) -> dict[str, str]:
    """Return the text of all the knowledge base's files, with the changes made.

    A key path is like ("goals", "cracking", "tables", 0, "rules", 2, "then", "peak") or
    ("facts", "width", "terms", "small", "points", 1, 0). Positions count from 0.
    """
    by_file: dict[str, dict[KeyPath, Any]] = {}
    for key_path, value in changes.items():
        file, written = origin(kb, key_path)
        if by_file.setdefault(file, {}).setdefault(written, value) != value:
            raise InputError(_SHARED.format(path=quote(".".join(map(str, written)))), Place(file))
    edited = {name: set_values(kb.sources[name], made, name) for name, made in by_file.items()}
    return dict(kb.sources) | edited


def file_of(kb: KnowledgeBase, key_path: KeyPath) -> str:
    """Return the name of the file in which the value at a key path is written."""
    return origin(kb, key_path)[0]


def set_values(text: str, changes: Mapping[KeyPath, Any], file: str = "the file") -> str:
    """Return `text` with a new value at each key path. A missing last key is added.

    A value that is the same already is left as it was typed. An alias is written out where it
    would otherwise spread a change. Raises InputError rather than change anything else.
    """
    data = parse_yaml(text, file)
    wanted = plain(data)
    for key_path, value in changes.items():
        with _parent(data, wanted, key_path) as parent:
            parent[key_path[-1]] = plain(value)
    return rewrite(text, wanted, file)


def add_entry(text: str, key_path: KeyPath, value: Any, file: str = "the file") -> str:
    """Return `text` with a new last key, or with a new item before the last position."""
    data = parse_yaml(text, file)
    with _parent(data, wanted := plain(data), key_path) as parent:
        if isinstance(parent, list):
            parent.insert(int(key_path[-1]), plain(value))
        elif parent.setdefault(key_path[-1], new := plain(value)) is not new:
            shown = quote(".".join(map(str, key_path)))
            message = Text(f"{shown} is there already", f"{shown} は既にあります")
            raise InputError(message, place_of(data, *key_path))
    return rewrite(text, wanted, file)


def remove_entry(text: str, key_path: KeyPath, file: str = "the file") -> str:
    """Return `text` without an entry and the comments on its own lines."""
    data = parse_yaml(text, file)
    with _parent(data, wanted := plain(data), key_path) as parent:
        del parent[key_path[-1]]
    return rewrite(text, wanted, file)


def move_entry(text: str, key_path: KeyPath, position: int, file: str = "the file") -> str:
    """Return `text` with an entry, and its comments, at another position among its neighbours."""
    data = parse_yaml(text, file)
    with _parent(data, wanted := plain(data), key_path) as parent:
        value = parent.pop(key_path[-1])
        if isinstance(parent, list):
            parent.insert(position, value)
        else:
            later = {key: parent.pop(key) for key in list(parent)[position:]}
            parent.update({key_path[-1]: value} | later)
    return rewrite(text, wanted, file)


@contextmanager
def _parent(data: Any, wanted: Any, key_path: KeyPath) -> Iterator[Any]:
    """Yield the collection of `wanted` that holds the last key, and report a path to nowhere."""
    try:
        for key in key_path[:-1]:
            wanted = wanted[key]
        yield wanted
    except (KeyError, IndexError, TypeError, AttributeError):
        shown = quote(".".join(map(str, key_path)))
        message = Text(f"there is no {shown} to change", f"変更する {shown} がありません")
        raise InputError(message, place_of(data, *key_path)) from None
