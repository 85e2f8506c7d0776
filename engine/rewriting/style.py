"""How new values are written: short ones on one line, and the rest as indented blocks."""

import json
import re
import textwrap
from collections.abc import Mapping
from typing import Any

Key = str | int
KeyPath = tuple[Key, ...]
"""The keys and list positions that lead to a value, as they are written in the file."""

WIDTH = 110
_FOLD_WIDTH = 100
_PLAIN_WORD = re.compile(r"(?!(?i:true|false|null)$)[^\W\d][\w-]*")
# Text that every YAML reader takes as it stands. It cannot be a number, a date or a keyword.
_PLAIN_START = re.compile(r"(?!(?i:true|false|null)$)(?:[^\W\d]|[<(「（≥≤]|[\d.]+ [^\W\d])")
_SPECIAL = re.compile(r": |:$| #|\s$")
_SPECIAL_IN_FLOW = re.compile(r"[,\[\]{}?:]")
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_ONE_LINE_KEYS = ("if", "then", "given", "each", "expect", "facts", "set")


def flow(value: Any) -> str:
    """Return a value as YAML on one line, with quotes round all text but single words."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{flow(key)}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    if isinstance(value, str) and _PLAIN_WORD.fullmatch(value):
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    quoted = json.dumps(value, ensure_ascii=False, allow_nan=False)
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)


def inline(value: Any, *, in_flow: bool = False) -> str:
    """Return a value as YAML on one line, with quotes only where they are needed."""
    if isinstance(value, Mapping):
        pairs = (f"{key_text(k)}: {inline(item, in_flow=True)}" for k, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(inline(item, in_flow=True) for item in value) + "]"
    is_plain = (
        isinstance(value, str)
        and value.isprintable()
        and _PLAIN_START.match(value)
        and not _SPECIAL.search(value)
        and not (in_flow and _SPECIAL_IN_FLOW.search(value))
    )
    return value if is_plain else flow(value)


def key_text(key: Key) -> str:
    """Return a mapping's key as YAML. A key is always read as text, even if it has only digits."""
    return str(key) if re.fullmatch(r"[1-9]\d*", str(key)) else inline(str(key), in_flow=True)


def entry_text(path: KeyPath, value: Any, column: int) -> str:
    """Return a mapping's entry or a list's item that starts at `column`, without that indent."""
    key, inner = path[-1], column + 2
    head = "-" if isinstance(key, int) else f"{key_text(key)}:"
    line = f"{head} {inline(value)}"
    is_long = column + len(line) > WIDTH
    if isinstance(value, dict | list) and value and _is_block(path, value, is_long):
        start = " " if isinstance(key, int) else "\n" + " " * inner
        return head + start + block_text(path, value, inner)
    if is_long and isinstance(value, str) and _can_fold(value):
        width = max(_FOLD_WIDTH - inner, 40)
        lines = textwrap.wrap(value, width, break_long_words=False, break_on_hyphens=False)
        return f"{head} >-" + "".join(f"\n{' ' * inner}{each}" for each in lines)
    return line


def block_text(path: KeyPath, value: Any, column: int) -> str:
    """Return the entries of a collection, one under another, without the first one's indent."""
    items = value.items() if isinstance(value, dict) else enumerate(value)
    entries = [entry_text((*path, key), item, column) for key, item in items]
    is_spaced = len(path) <= 1 and any("\n" in entry for entry in entries)
    return ("\n" * (1 + is_spaced) + " " * column).join(entries)


def _is_block(path: KeyPath, value: Any, is_long: bool) -> bool:
    if isinstance(value, list):
        return is_long or any(isinstance(item, dict) for item in value)
    if is_long or value.keys() <= {"en", "ja"}:
        return is_long
    if len(path) == 1 or (len(path) == 2 and path[0] != "parts") or "rules" in value:
        return True
    if any(isinstance(item, list) and _is_block(path, item, False) for item in value.values()):
        return True
    is_one_line = isinstance(path[-1], int) or path[-1] in _ONE_LINE_KEYS
    has_entries = all(isinstance(item, dict | list) for item in value.values())
    return has_entries and any(value.values()) and len(value) > 1 and not is_one_line


def _can_fold(text: str) -> bool:
    return text.isprintable() and " " in text and text == " ".join(text.split())
