"""What is entered in a form, and its way from and to a study's data.

An entry is text, a dict for a group, or a list. A map is a list of {"key": …, "value": …}.
A field's name is its path, as in `girders.0.depth`; `girders.0.` says that the group is there.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import count, takewhile
from typing import Any

from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Language, Text
from spansage.solvers.forms.fields import FormField

# A comma before exactly three digits may mark thousands, which the reader of numbers decides.
_SEPARATOR = re.compile(r"[;；、]|[,，](?!\d{3}(?!\d))|(?<!\d)[,，]")
_WHOLE = re.compile(r"-?(0|[1-9]\d{0,17})")
_DECIMAL = re.compile(r"-?(0|[1-9]\d*)\.\d+")
_REQUIRED = Text("Fill this in.", "入力してください。")
_REPEATED = Text("This name is used twice.", "同じ名前が2回使われています。")

Problems = dict[str, list[Text]]
DataPath = tuple[str | int, ...]


def join(name: str, key: str | int) -> str:
    """Return the name of a field inside another."""
    return f"{name}.{key}" if name else str(key)


def entry_of(field: FormField, data: Any, lang: Language) -> Any:
    """Return a study's data as a form shows it."""
    if field.kind == "group" and not field.may_be_file and not isinstance(data, Mapping):
        data = {"file": data}  # short forms: a record's file alone, or `fit: yes`
    if field.kind == "group" and isinstance(data, Mapping):
        given = (part for part in field.parts if data.get(part.key) is not None)
        return {part.key: entry_of(part, data[part.key], lang) for part in given}
    if field.kind == "map" and isinstance(data, Mapping):
        pairs = ({"key": key, "value": value} for key, value in data.items())
        return [entry_of(field.parts[0], pair, lang) for pair in pairs]
    items = data if isinstance(data, list) else [data]
    if field.kind == "list":
        return [entry_of(field.parts[0], item, lang) for item in items]
    if isinstance(data, Mapping):  # a text in two languages
        return str(data.get(lang) or next(iter(data.values()), ""))
    if field.kind == "flag":
        return "yes" if data in (True, "yes") else "no"
    return ", ".join(map(str, items))


def read_entry(field: FormField, typed: Mapping[str, str], name: str = "") -> Any:
    """Return what a sent form holds under a field, or None."""
    if not field.is_nested or name in typed:
        return typed.get(name)
    if field.kind == "group":
        parts = {part.key: read_entry(part, typed, join(name, part.key)) for part in field.parts}
        is_there = not name or f"{name}." in typed
        return {key: part for key, part in parts.items() if part is not None} if is_there else None
    items = (read_entry(field.parts[0], typed, join(name, number)) for number in count())
    return list(takewhile(lambda item: item is not None, items)) or None


def blank(field: FormField) -> Any:
    """Return an empty entry, with the groups that it must have."""
    if field.kind == "group":
        return {part.key: blank(part) for part in field.parts if part.required}
    return [blank(field.parts[0])] if field.is_nested else ""


def walk(field: FormField, entry: Any, name: str = "") -> Iterator[tuple[str, FormField, Any]]:
    """Yield the name, field and entry of everything that has an entry, parents first."""
    yield name, field, entry
    if isinstance(entry, dict):
        for part in field.parts:
            if part.key in entry:
                yield from walk(part, entry[part.key], join(name, part.key))
    elif isinstance(entry, list):
        for number, item in enumerate(entry):
            yield from walk(field.parts[0], item, join(name, number))


def restructure(form: FormField, entry: dict[str, Any], action: str, name: str) -> None:
    """Add or remove a group or a list's item, or give a group as a `file`."""
    parent_name, _, key = name.rpartition(".")
    found = {at: (field, held) for at, field, held in walk(form, entry)}
    parent, held = found.get(parent_name, (form, None))
    if isinstance(held, list) and name in found and action == "remove":
        del held[int(key)]
    elif isinstance(held, dict) and (field := {p.key: p for p in parent.parts}.get(key)):
        if action == "remove":
            held.pop(key, None)
        elif action == "file":
            held[key] = ""
        elif isinstance(held.get(key), list):
            held[key] += blank(field)
        else:
            held[key] = blank(field)


class StudyData:
    """The data that a form's entries make. `names` gives the field of each value."""

    def __init__(self, form: FormField, entry: dict[str, Any]) -> None:
        self.names: dict[DataPath, str] = {}
        self.problems: Problems = {}
        self.data: dict[str, Any] = self._value(form, entry, "", ())

    def _value(self, field: FormField, entry: Any, name: str, path: DataPath) -> Any:
        if entry in (None, "", []):
            if field.required:
                self.problems[name] = [_REQUIRED]
            return None
        self.names[path] = name
        if isinstance(entry, str):
            return _typed(field, entry)
        if field.kind == "group":
            parts = {
                p.key: self._value(p, entry.get(p.key), join(name, p.key), (*path, p.key))
                for p in field.parts
            }
            return {key: value for key, value in parts.items() if value is not None}
        if field.kind == "map":
            return self._mapping(field, entry, name, path)
        filled = [(number, item) for number, item in enumerate(entry) if item != ""]
        return [
            self._value(field.parts[0], item, join(name, number), (*path, position))
            for position, (number, item) in enumerate(filled)
        ]

    def _mapping(self, field: FormField, pairs: list[Any], name: str, path: DataPath) -> Any:
        mapping: dict[str, Any] = {}
        for number, pair in enumerate(pairs):
            key, at = pair.get("key", ""), join(name, number)
            if not key or key in mapping:
                self.problems[join(at, "key")] = [_REPEATED if key else _REQUIRED]
            value_field = field.parts[0].parts[1]
            value = self._value(value_field, pair.get("value"), join(at, "value"), (*path, key))
            mapping[key] = value
        return mapping


def _typed(field: FormField, text: str) -> Any:
    if field.kind == "values":
        items = [_typed(field.parts[0], t.strip()) for t in _SEPARATOR.split(text) if t.strip()]
        return items if field.is_list or len(items) != 1 else items[0]
    if field.kind == "flag":
        return text == "yes"
    if field.kind != "number":
        return text
    text = normalise(text)
    return (
        int(text) if _WHOLE.fullmatch(text) else float(text) if _DECIMAL.fullmatch(text) else text
    )
