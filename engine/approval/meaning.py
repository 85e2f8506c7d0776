"""The meaning of a knowledge base: every value and text, but no comment, layout or file name.

It is read from the loaded models, so a key that the language gains counts without a change here.
A value that equals its default is left out, so that such a key leaves old approvals standing.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import lru_cache
from typing import Any

from pydantic import BaseModel

from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.schema import word
from spansage.engine.text import Text

EntryKey = tuple[str, str]
"""A section such as "facts" and a name in it, or "settings" and a key of kb.yaml."""

SETTINGS = "settings"
# These only repeat what the other fields hold, or say where it is written.
_NOT_MEANING = {"sources", "main", "formulas", "conditions", "lists", "file_names"}
_TESTS = "examples"  # of a vocabulary; like test cases, they change no result
_LAYOUT = {"format", "for_each"}
# The order of any other mapping counts: choices run from best to worst, for example.
_UNORDERED = {"if", "ask_if", "set", "from", "of", "waive", "supports", "opposes", "keywords"}


def _canonical(value: Any, ordered: bool = True) -> Any:
    if isinstance(value, ParsedRule):
        return _canonical(value.rule)
    if isinstance(value, Text):
        return [value.en, value.ja]
    if isinstance(value, BaseModel):
        return _given(value)
    if is_dataclass(value):
        return {f.name: _canonical(getattr(value, f.name)) for f in fields(value) if f.compare}
    if isinstance(value, Mapping):
        items = {str(key): _canonical(item, ordered) for key, item in value.items()}
        return list(items.items()) if ordered else items
    if isinstance(value, set | frozenset):
        return sorted(map(_canonical, value), key=repr)
    if isinstance(value, list | tuple):
        return [_canonical(item, ordered) for item in value]
    if isinstance(value, bool):
        return word(value)
    return float(value) if isinstance(value, int) else value


def _given(model: BaseModel) -> dict[str, Any]:
    """Return the values of a model that differ from their defaults."""
    given = {}
    for name, field in type(model).model_fields.items():
        key, is_ordered = field.alias or name, (field.alias or name) not in _UNORDERED
        value = _canonical(getattr(model, name), is_ordered)
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        if value != _canonical(default, is_ordered) and key != _TESTS:
            given[key] = value
    return given


def written_notice(kb: KnowledgeBase) -> Text:
    """Return the notice as kb.yaml has it, before an approval changes it."""
    notice = (kb.main.written or {}).get("notice", "")
    versions = notice if isinstance(notice, Mapping) else {"en": notice}
    return Text(**{lang: str(text).strip() for lang, text in versions.items()})


def digest(value: Any) -> str:
    """Return the SHA-256 of plain data."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@lru_cache(maxsize=8)
def entry_digests(kb: KnowledgeBase) -> Mapping[EntryKey, str]:
    """Return the hash of each entry's meaning, with `for_each` and `use` written out."""
    sections = {f.name: getattr(kb, f.name) for f in fields(kb) if f.name not in _NOT_MEANING}
    own: dict[str, Any] = {key: {} for key in sections.keys() & type(kb.main).model_fields.keys()}
    settings = _given(kb.main.model_copy(update=own | {"notice": written_notice(kb)}))
    entries = {(SETTINGS, k): v for k, v in settings.items() if k not in {*sections, *_LAYOUT}}
    for section, held in sections.items():
        if isinstance(held, Mapping):
            entries |= {(section, name): _canonical(entry) for name, entry in held.items()}
        elif held and (value := _canonical(held)):
            entries[SETTINGS, section] = value
    return {key: digest([key, value]) for key, value in entries.items()}


def meaning_hash(kb: KnowledgeBase) -> str:
    """Return the hash to which an approval is tied."""
    return digest(sorted(entry_digests(kb).values()))
