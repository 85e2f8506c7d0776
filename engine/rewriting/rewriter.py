"""Rewrite YAML text so that it holds other data, and leave all that did not change as it was.

An entry moves with the comments above it and beside it. When it is removed, only the comments on
its own lines go with it.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from spansage.engine.errors import InputError, Place
from spansage.engine.reading.yaml_reader import SourceRange, YamlList, parse_yaml
from spansage.engine.rewriting.alignment import align, are_alike, plain, same
from spansage.engine.rewriting.style import (
    WIDTH,
    Key,
    KeyPath,
    block_text,
    entry_text,
    inline,
    key_text,
)
from spansage.engine.text import Text

_LINE_BREAK = re.compile("\r\n|[\n\r\x85\u2028\u2029]")  # all that YAML counts as one
_ANCHOR = re.compile(r"&\S+(?:\s|#.*)+")
_ALIAS = re.compile(r"\*([^\s,\]}]+)")
_INDENT = re.compile(r"(?: *-(?= ))* *")
_COMMENT = re.compile(r"(?<!\S)#.*")
_PREAMBLE = re.compile(r"(?:\s|#.*|---|%.*)*")
_MAX_GROWTH = 10  # characters that a line may grow past the width before it becomes a block
_BY_HAND = Text(
    "this change cannot be made in place; edit the file by hand",
    "この変更は自動では反映できません。ファイルを直接編集してください",
)


def rewrite(text: str, wanted: Any, file: str = "the file") -> str:
    """Return `text` changed to hold `wanted`. Raises InputError rather than hold anything else.

    An alias is written out where it would otherwise spread a change, or lose its anchor.
    """
    wanted, data = plain(wanted), parse_yaml(text, file)
    if not (data and are_alike(data, wanted) and wanted):
        kept = "".join(f"{comment}\n" for comment in _Source(text).comments(0, len(text), data))
        return kept + (block_text((), wanted, 0) if wanted else inline(wanted)) + "\n"
    # The first pass may change an anchored value; later ones write out the aliases that differ.
    for keeps_aliases in (True, False, False):
        changed = _Source(text, keeps_aliases).document(data, wanted)
        if lost := _without_anchor(changed):
            changed = _Source(text, keeps_aliases, lost).document(data, wanted)
        with suppress(InputError):
            text, data = changed, parse_yaml(changed, file)
        if same(data, wanted):
            return text
    raise InputError(_BY_HAND, Place(file))


def _without_anchor(text: str) -> set[str]:
    """Return the aliases that come before their anchor, or have none."""
    first: dict[str, str] = {}
    for sign, name in re.findall(r"(?<=[\s\[{,])([&*])([^\s,\]}]+)", _COMMENT.sub("", text)):
        first.setdefault(name, sign)
    return {name for name, sign in first.items() if sign == "*"}


class _Entry(NamedTuple):
    """The offsets of a block's entry: the comments above it, its key or dash, and its last line."""

    lead: int
    head: int
    end: int


class _Source:
    def __init__(self, text: str, keeps_aliases: bool = False, lost: Collection[str] = ()) -> None:
        self.text, self.keeps_aliases, self.lost = text, keeps_aliases, lost
        self.line_starts = [0, *(match.end() for match in _LINE_BREAK.finditer(text))]
        self.loose: list[str] = []  # comments of a rewritten value, waiting for a line of their own

    def document(self, data: Any, wanted: Any) -> str:
        start = len((_PREAMBLE.match(self.text) or [""])[0])
        if self.text[start] not in "[{":
            start, end, new = self._block((), data, wanted)
        else:
            end = len(self.text.rstrip())
            end = (
                max(
                    _COMMENT.sub(lambda m: " " * len(m[0]), self._masked(0, end, data)).rfind(c)
                    for c in "]}"
                )
                + 1
            )
            new = self._flow((), data, wanted, start, end)
        return self.text[:start] + self._loose_lines(0) + new + self.text[end:]

    # Positions

    def _offset(self, mark: tuple[int, int]) -> int:
        line, column = mark
        return self.line_starts[line] + column if line < len(self.line_starts) else len(self.text)

    def _start(self, spot: SourceRange) -> int:
        """Return the offset at which a value starts, after its anchor."""
        start = self._offset(spot.start)
        anchor = _ANCHOR.match(self.text, start, self._offset(spot.end))
        return anchor.end() if anchor else start

    def _alias(self, spot: SourceRange) -> str | None:
        alias = _ALIAS.match(self.text, self._offset(spot.start), self._offset(spot.end))
        return alias[1] if alias else None

    def _is_block(self, value: Any, spot: SourceRange) -> bool:
        return hasattr(value, "spots") and self.text[self._start(spot)] not in "[{*"

    def _end(self, value: Any, spot: SourceRange) -> int:
        """Return the offset at which a value ends, without the comments after a block."""
        if self._is_block(value, spot):
            last = list(value.spots)[-1]
            return self._end(value[last], value.spots[last])
        start = self._offset(spot.start)
        return start + len(self.text[start : self._offset(spot.end)].rstrip())

    def _line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def _line_end(self, offset: int) -> int:
        return found if (found := self.text.find("\n", offset)) >= 0 else len(self.text)

    def _head(self, data: Any, key: Key) -> int:
        """Return the offset of an entry's key or dash."""
        spot = data.spots[key]
        if isinstance(data, YamlList):
            dash = self.text.rfind("-", 0, self._offset(spot.start))
            while "#" in self.text[self._line_start(dash) : dash]:
                dash = self.text.rfind("-", 0, dash)
            return dash
        indent = _INDENT.match(self.text, self.line_starts[spot.line - 1])
        return indent.end() if indent else 0

    def _entries(self, path: KeyPath, data: Any) -> dict[Key, _Entry]:
        entries: dict[Key, _Entry] = {}
        end = None
        for key, spot in data.spots.items():
            head = self._head(data, key)
            lead = end + 1 if end else self._first_lead(head) if path else head
            end = self._line_end(self._end(data[key], spot))
            entries[key] = _Entry(lead, head, end)
        return entries

    def _first_lead(self, head: int) -> int:
        """Return where the comments directly above a block's first entry start."""
        start = self._line_start(head)
        if (indent := self.text[start:head]).strip():
            return head
        while start and self.text.startswith(f"{indent}#", above := self._line_start(start - 1)):
            start = above
        return start + len(indent)

    # Comments

    def _scalars(self, data: Any) -> Iterator[tuple[int, int]]:
        for key, spot in getattr(data, "spots", {}).items():
            if self._alias(spot):
                continue
            if hasattr(data[key], "spots"):
                yield from self._scalars(data[key])
                continue
            start, end = self._start(spot), self._end(data[key], spot)
            is_folded = self.text[start:end].startswith((">", "|"))
            yield self._line_end(start) if is_folded else start, end

    def _masked(self, start: int, end: int, data: Any) -> str:
        """Return a stretch of the text with the scalars of `data` blanked out."""
        letters = list(self.text[start:end])
        for low, high in self._scalars(data):
            for position in range(max(low, start) - start, min(high, end) - start):
                letters[position] = "\n" if letters[position] == "\n" else "_"
        return "".join(letters)

    def comments(self, start: int, end: int, data: Any) -> list[str]:
        if "#" not in self.text[start:end]:
            return []
        return [comment.rstrip() for comment in _COMMENT.findall(self._masked(start, end, data))]

    def _loose_lines(self, column: int) -> str:
        lines, self.loose = self.loose, []
        return "".join(f"{comment}\n{' ' * column}" for comment in lines)

    # Rewriting

    def _has_lost_alias(self, value: Any, spot: SourceRange) -> bool:
        written = self.text[self._offset(spot.start) : self._end(value, spot)] if self.lost else ""
        return any(name in self.lost for name in _ALIAS.findall(written))

    def _stays(self, old: Any, spot: SourceRange, new: Any) -> bool:
        is_kept = same(old, new) or (self.keeps_aliases and self._alias(spot) is not None)
        return is_kept and not self._has_lost_alias(old, spot)

    def _block(self, path: KeyPath, old: Any, new: Any) -> tuple[int, int, str]:
        """Return the start, the end and the new text of a block."""
        entries, pairs = self._entries(path, old), align(old, new)
        first, last = next(iter(entries.values())), list(entries.values())[-1]
        column = first.head - self._line_start(first.head)
        indent = " " * column
        leads = {key: self.text[e.lead : e.head].split("\n")[:-1] for key, e in entries.items()}
        if lines := leads[next(iter(leads))]:
            lines[0] = indent + lines[0]
        gaps = ["" in lead for lead in list(leads.values())[1:]]
        was_first = next(iter(leads))
        left = _leave_comments(leads, {key for key, _ in pairs})
        lines = []
        for old_key, key in pairs:
            if old_key is None:
                text = entry_text((*path, key), new[key], column)
            else:
                text = self._entry((*path, key), old, old_key, entries[old_key], new[key])
            lead = [] if old_key is None else leads[old_key]
            if old_key in (None, was_first):
                is_long = "\n" in text and len(path) <= 1
                is_spaced = 2 * sum(gaps) > len(gaps) if gaps and path else is_long
                lead = [""] * is_spaced + lead
            lines += [*lead, indent + self._loose_lines(column) + text]
        return first.lead, last.end, "\n".join([*lines, *left]).lstrip()

    def _entry(self, path: KeyPath, parent: Any, key: Key, entry: _Entry, new: Any) -> str:
        """Return the new text of a block's entry, from its key or dash to its last line."""
        old, spot, text = parent[key], parent.spots[key], self.text
        if self._stays(old, spot, new):
            return text[entry.head : entry.end]
        if self._is_block(old, spot) and new and are_alike(old, new):
            start, _, inner = self._block(path, old, new)
            return text[entry.head : start] + inner
        column = entry.head - self._line_start(entry.head)
        start, end = self._start(spot), self._end(old, spot)
        is_one_line = "\n" not in text[start:end] or text[start] in "[{"
        if old not in (None, [], {}) and is_one_line and not self._is_block(old, spot):
            value = self._value(path, old, spot, new, in_flow=False)
            is_tidy = end - self._line_start(start) + _MAX_GROWTH >= (
                length := start - self._line_start(start) + len(value)
            )
            if (
                is_tidy
                or length <= WIDTH
                or "\n" in text[start:end]
                or "&" in text[entry.head : end]
            ):
                return text[entry.head : start] + value + text[end : entry.end]
        comments = self.comments(entry.head, entry.end, parent)
        first, *rest = entry_text(path, new, column).split("\n")
        if comments:
            first += f"  {comments[0]}"
        self.loose = comments[1:]
        return "\n".join([first, *rest])

    def _value(self, path: KeyPath, old: Any, spot: SourceRange, new: Any, *, in_flow: bool) -> str:
        """Return the new text of a value that is not a block, without its anchor."""
        start, end = self._start(spot), self._end(old, spot)
        if self._stays(old, spot, new):
            return self.text[start:end]
        if old and are_alike(old, new) and not self._alias(spot):
            return self._flow(path, old, new, start, end)
        if hasattr(old, "spots") and not self._alias(spot):
            self.loose += self.comments(start, end, old)
        return (" " if start == end else "") + inline(new, in_flow=in_flow)

    def _flow(self, path: KeyPath, old: Any, new: Any, start: int, end: int) -> str:
        pairs, keys = align(old, new), list(old.spots)
        values = {
            key: inline(new[key], in_flow=True)
            if was is None
            else self._value((*path, key), old[was], old.spots[was], new[key], in_flow=True)
            for was, key in pairs
        }

        def entry(was: Key | None, key: Key) -> str:
            spot = None if was is None else old.spots[was]
            anchor = self.text[self._offset(spot.start) : self._start(spot)] if spot else ""
            head = "" if isinstance(new, list) else f"{key_text(key)}: "
            return head + anchor + values[key].lstrip()

        if [was for was, _ in pairs[: len(keys)]] != keys:
            self.loose += self._between(old, start, end, {was for was, _ in pairs})
            opening, closing = "[]" if isinstance(new, list) else "{}"
            return opening + ", ".join(entry(*pair) for pair in pairs) + closing
        pieces, done = [], start
        for was, key in pairs[: len(keys)]:
            pieces += [self.text[done : self._start(old.spots[was])], values[key]]
            done = self._end(old[was], old.spots[was])
        added = "".join(f", {entry(*pair)}" for pair in pairs[len(keys) :])
        return "".join(pieces) + added + self.text[done:end]

    def _between(self, data: Any, start: int, end: int, kept: Collection[Key | None]) -> list[str]:
        """Return the comments of a flow collection that lie outside the values that it keeps."""
        comments = []
        for key, spot in data.spots.items():
            if key in kept:
                comments += self.comments(start, self._offset(spot.start), data)
                start = self._end(data[key], spot)
        return comments + self.comments(start, end, data)


def _leave_comments(leads: dict[Key, list[str]], kept: Collection[Key | None]) -> list[str]:
    """Pass the comments above each removed entry to the next. Return those after the last."""
    waiting: list[str] = []
    for key, lead in leads.items():
        if key in kept:
            leads[key], waiting = waiting + lead, []
        elif any(line.strip() for line in lead):
            waiting += lead
    return waiting
