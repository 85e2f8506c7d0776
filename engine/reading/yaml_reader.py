"""Read YAML as plain data that records the position of each value.

PyYAML's own constructor follows YAML 1.1 (`no` is false, `010` is 8, `1:30` is 90) and lets a
repeated key win silently, so the data is built here from its parser's events.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults
from spansage.engine.reading.decoding import decode, read_bytes
from spansage.engine.text import Text

MAX_BYTES = 8 * 2**20
MAX_VALUES = 500_000  # counted with aliases expanded
MAX_DEPTH = 40

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
# A leading zero marks an identifier, which stays text.
_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
_REAL = re.compile(r"[-+]?(\.[0-9]+|(0|[1-9][0-9]*)(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
# PyYAML gives its problems no codes, so their Japanese is chosen by their words.
_PROBLEMS_JA = {
    "mapping values": "この位置に : は書けません",
    "sequence entries": "この位置に - は書けません",
    "',' or ']'": "カンマまたは ] がありません",
    "',' or '}'": "カンマまたは } がありません",
    "expected ':'": "キーの後に : がありません",
    "expected key": "字下げがそろっていません",
    "expected <block end>": "字下げがそろっていません",
    "expected '-'": "リストの字下げがそろっていません",
    "node content": "値がありません",
    "end of stream": "引用符が閉じていません",
    "escape": "二重引用符の中の円記号は2つ重ねて書きます",
    "tab character": "字下げにタブがあります",
    "cannot start any token": "値の先頭に使えない文字があります",
}


class SourceRange(NamedTuple):
    """The position of an entry. `start` and `end` are its value's (line, column), from 0."""

    line: int
    start: tuple[int, int]
    end: tuple[int, int]
    text: str | None  # a scalar as it was typed
    origin: tuple[str, tuple[str | int, ...]] | None = None  # of a copy that for_each made
    file: str | None = None  # where that is not the file of its collection

    @classmethod
    def of_line(cls, line: int) -> "SourceRange":
        """Return the position of an entry of which only the line is known."""
        return cls(line, (line - 1, 0), (line - 1, 0), None)


class YamlMap(dict[str, Any]):
    """A mapping that records its place in the file, and that of each entry."""

    origin: tuple[str, tuple[str | int, ...]] | None = None

    def __init__(self, place: Place) -> None:
        self.place = place
        self.spots: dict[str, SourceRange] = {}


class YamlList(list[Any]):
    """A list that records its place in the file, and that of each item."""

    origin: tuple[str, tuple[str | int, ...]] | None = None

    def __init__(self, place: Place) -> None:
        self.place = place
        self.spots: dict[int, SourceRange] = {}


def place_of(data: Any, *path: str | int) -> Place | None:
    """Return the place of the entry at `path`, or of its nearest parent that exists."""
    place = data.place if isinstance(data, YamlMap | YamlList) else None
    for key in path:
        spots = getattr(data, "spots", {})
        if key not in spots:
            break
        place = Place(spots[key].file or data.place.file, spots[key].line)
        data = data[key]
    return place


def placed_at(value: Any, place: Place) -> Any:
    """Return plain data as if all of it were written at one place."""
    if isinstance(value, YamlMap | YamlList) or not isinstance(value, dict | list):
        return value
    data: Any = YamlMap(place) if isinstance(value, dict) else YamlList(place)
    if isinstance(value, dict):
        data.update({key: placed_at(item, place) for key, item in value.items()})
    else:
        data.extend(placed_at(item, place) for item in value)
    keys = value if isinstance(value, dict) else range(len(value))
    data.spots = dict.fromkeys(keys, SourceRange.of_line(place.line or 1))
    return data


def read_yaml_text(path: Path) -> str:
    """Read the text of a YAML file, in any supported encoding."""
    return decode(read_bytes(path, MAX_BYTES), str(path))


def read_yaml(path: Path) -> Any:
    """Read and parse a YAML file."""
    return parse_yaml(read_yaml_text(path), str(path))


def parse_yaml(text: str, file: str, faults: list[Fault] | None = None) -> Any:
    """Parse one YAML document. Repeated keys are added to `faults` if given, or else raised."""
    builder = _Builder(file, yaml.parse(text, Loader=_Loader))
    try:
        data = builder.document()
    except yaml.YAMLError as error:
        raise InputError([*builder.faults, _syntax_fault(error, text, file)]) from None
    if faults is None:
        raise_faults(builder.faults)
    else:
        faults.extend(builder.faults)
    return data


def _syntax_fault(error: yaml.YAMLError, text: str, file: str) -> Fault:
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        message = Text(
            f"this is not YAML: {str(error).splitlines()[0]}",
            "YAML として読めません。制御文字などの使えない文字が含まれています",
        )
        return Fault(message, Place(file))
    nearby = "".join(text.split("\n")[max(0, mark.line - 1) : mark.line + 1])
    if set(nearby) & set("\t\u3000\xa0："):
        remedy = Text(
            "use ordinary spaces and colons, not tabs, no-break or full-width ones",
            "タブや全角の空白・コロンではなく、半角の空白とコロンを使ってください",
        )
    else:
        remedy = Text(
            "check the indentation and brackets, and put quotes round text with : or #",
            "字下げと括弧を確認し、: や # を含む文は引用符で囲んでください",
        )
    problem = getattr(error, "problem", None) or ""
    cause = next((f"（{ja}）" for words, ja in _PROBLEMS_JA.items() if words in problem), "")
    message = Text(f"this is not valid YAML ({problem}); ", f"YAML の書式に誤りがあります{cause}。")
    return Fault(message + remedy, Place(file, mark.line + 1))


def _scalar(event: Any) -> Any:
    text = event.value
    if event.style or event.tag:
        return text
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if text[0].isalpha():
        return text
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _REAL.fullmatch(text) else text


class _Builder:
    def __init__(self, file: str, events: Iterator[Any]) -> None:
        self.file = file
        self.events = events
        self.faults: list[Fault] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.size = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if data is not None:
                    message = Text(
                        "a file holds one document; remove ---",
                        "1つのファイルに書ける文書は1つです。--- を削除してください",
                    )
                    raise InputError(message, self._place(event))
                data, _ = self._node(next(self.events), depth=0)
        return data

    def _place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1)

    def _node(self, event: Any, depth: int) -> tuple[Any, Any]:
        """Return the value that begins with `event`, and the event that ends it."""
        if depth > MAX_DEPTH:
            message = Text(
                f"nested deeper than {MAX_DEPTH} levels", f"入れ子が{MAX_DEPTH}段を超えています"
            )
            raise InputError(message, self._place(event))
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = Text(
                    f"the alias *{event.anchor} has no finished &{event.anchor} before it",
                    f"別名 *{event.anchor} より前に、&{event.anchor} の定義が完結していません",
                )
                raise InputError(message, self._place(event))
            value, size = self.anchors[event.anchor]
            self._grow(size, event)
            return value, event
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            message = Text(
                f"the tag {quote(event.tag)} is not allowed",
                f"タグ {quote(event.tag)} は使えません",
            )
            raise InputError(message, self._place(event))
        size_before = self.size
        self._grow(1, event)
        if isinstance(event, yaml.ScalarEvent):
            value, last = _scalar(event), event
        elif isinstance(event, yaml.MappingStartEvent):
            value, last = self._mapping(event, depth)
        else:
            value, last = self._sequence(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.size - size_before)
        return value, last

    def _grow(self, size: int, event: Any) -> None:
        self.size += size
        if self.size > MAX_VALUES:
            message = Text(
                f"more than {MAX_VALUES:,} values once every alias is expanded",
                f"別名をすべて展開すると、値が{MAX_VALUES:,}個を超えます",
            )
            raise InputError(message, self._place(event))

    def _entry(self, head: Any, event: Any, depth: int) -> tuple[Any, SourceRange]:
        value, last = self._node(event, depth + 1)
        start, end = event.start_mark, last.end_mark
        text = event.value if isinstance(event, yaml.ScalarEvent) else None
        line = head.start_mark.line + 1
        return value, SourceRange(line, (start.line, start.column), (end.line, end.column), text)

    def _sequence(self, start: Any, depth: int) -> tuple[YamlList, Any]:
        items = YamlList(self._place(start))
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            value, items.spots[len(items)] = self._entry(event, event, depth)
            items.append(value)
        return items, event

    def _mapping(self, start: Any, depth: int) -> tuple[YamlMap, Any]:
        entries = YamlMap(self._place(start))
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                message = Text("a key must be a plain name", "キーには単純な名前を書いてください")
                raise InputError(message, self._place(event))
            key = event.value
            value, spot = self._entry(event, next(self.events), depth)
            if key in entries:
                line = entries.spots[key].line
                message = Text(
                    f"the key {quote(key)} is repeated from line {line}; keep one",
                    f"キー {quote(key)} が{line}行目と重複しています。1つだけ残してください",
                )
                self.faults.append(Fault(message, self._place(event)))
            else:
                entries[key], entries.spots[key] = value, spot
        return entries, event
