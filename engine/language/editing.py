"""Change values in YAML text, and leave every comment and all other layout as it was."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.origins import origin
from spansage.engine.reading.yaml_reader import SourceRange, YamlList, YamlMap, parse_yaml, place_of
from spansage.engine.text import Text

Key = str | int
KeyPath = tuple[Key, ...]
"""The keys and list positions that lead to a value, as they are written in the file."""

_LINE_BREAK = re.compile("\r\n|[\n\r\x85\u2028\u2029]")  # all that YAML counts as one
_PLAIN_WORD = re.compile(r"(?!(?i:true|false|null)$)[^\W\d][\w-]*")
_ANCHOR = re.compile(r"&\S+\s+")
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
    wanted = _unshared(data)
    for key_path, value in changes.items():
        try:
            _at(wanted, key_path[:-1])[key_path[-1]] = _unshared(value)
        except (KeyError, IndexError, TypeError):
            shown = quote(".".join(map(str, key_path)))
            message = Text(f"there is no {shown} to change", f"変更する {shown} がありません")
            raise InputError(message, place_of(data, *key_path)) from None
    # The first pass may change an anchored value; later ones write out the aliases that differ.
    for keeps_aliases in (True, False, False):
        text = _Source(text, keeps_aliases).rewritten(data, wanted)
        if (data := parse_yaml(text, file)) == wanted:
            return text
    message = Text(
        "this change cannot be made in place; edit the file by hand",
        "この変更は自動では反映できません。ファイルを直接編集してください",
    )
    raise InputError(message, Place(file))


def flow(value: Any) -> str:
    """Return a value as YAML on one line."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{flow(key)}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    if isinstance(value, str) and _PLAIN_WORD.fullmatch(value):
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _unshared(value: Any) -> Any:
    """Return a deep copy in which no two places hold the same object."""
    if isinstance(value, Mapping):
        return {key: _unshared(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_unshared(item) for item in value]
    return _unshared(value.tolist()) if hasattr(value, "tolist") else value


def _at(data: Any, key_path: KeyPath) -> Any:
    for key in key_path:
        data = data[key]
    return data


class _Source:
    def __init__(self, text: str, keeps_aliases: bool) -> None:
        self.text, self.keeps_aliases = text, keeps_aliases
        self.line_starts = [0, *(match.end() for match in _LINE_BREAK.finditer(text))]

    def rewritten(self, data: Any, wanted: Any) -> str:
        pieces, done = [], 0
        for start, end, new in sorted(self._differences(data, wanted), key=lambda cut: cut[:2]):
            pieces += [self.text[done:start], new]
            done = end
        return "".join(pieces) + self.text[done:]

    def _offset(self, mark: tuple[int, int]) -> int:
        line, column = mark
        return self.line_starts[line] + column if line < len(self.line_starts) else len(self.text)

    def _differences(self, data: Any, wanted: Any) -> Iterator[tuple[int, int, str]]:
        """Yield (start, end, new text) for each difference between two collections."""
        for key, spot in data.spots.items():
            if data[key] == wanted[key] or (self.keeps_aliases and self._is_alias(spot)):
                continue
            if self._is_alias(spot) or not _same_shape(data[key], wanted[key]):
                yield self._replacement(data[key], spot, wanted[key])
            else:
                yield from self._differences(data[key], wanted[key])
        if isinstance(data, YamlMap):
            for key in wanted:
                if key not in data:
                    yield self._addition(data, f"{flow(key)}: {flow(wanted[key])}")

    def _is_alias(self, spot: SourceRange) -> bool:
        return self.text.startswith("*", self._offset(spot.start))

    def _end(self, value: Any, spot: SourceRange) -> int:
        """Return the offset at which a value ends, without the comments after a block."""
        start, end = self._offset(spot.start), self._offset(spot.end)
        if hasattr(value, "spots") and not self._is_alias(spot):
            opening = anchor.end() if (anchor := _ANCHOR.match(self.text, start)) else start
            if self.text[opening] not in "[{":
                last = list(value.spots)[-1]
                return self._end(value[last], value.spots[last])
        return start + len(self.text[start:end].rstrip())

    def _replacement(self, old: Any, spot: SourceRange, new: Any) -> tuple[int, int, str]:
        start, end = self._offset(spot.start), self._end(old, spot)
        if anchor := _ANCHOR.match(self.text, start, end):
            start = anchor.end()
        return start, end, flow(new) if start < end else f" {flow(new)}"

    def _addition(self, mapping: YamlMap, entry: str) -> tuple[int, int, str]:
        last = list(mapping.spots)[-1]
        end = self._end(mapping[last], mapping.spots[last])
        line = self.text[self.line_starts[mapping.spots[last].line - 1] :].partition("\n")[0]
        in_block = re.match(rf"([ -]*)[\"']?{re.escape(last)}[\"']?\s*:", line)
        if not in_block or re.match(r"(?:\s|#.*+)*+[,}]", self.text[end:]):
            return end, end, f", {entry}"
        line_end = end + len(self.text[end:].partition("\n")[0])
        return line_end, line_end, f"\n{' ' * len(in_block[1])}{entry}"


def _same_shape(old: Any, new: Any) -> bool:
    if isinstance(old, YamlMap):
        return isinstance(new, dict) and bool(old) and old.keys() <= new.keys()
    return isinstance(old, YamlList) and isinstance(new, list) and len(old) == len(new)
