"""What a form sends, and the files that result from it."""

import json
from collections.abc import Mapping
from typing import Any

from spansage.authoring.editor.editor import CHANGED_MEANWHILE
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.editor.starting import id_from
from spansage.authoring.entries.listing import as_text
from spansage.authoring.entries.sections import SETTING_KEYS, EntrySection
from spansage.authoring.entries.written import (
    WrittenEntry,
    change_entry,
    delete_entry,
    find_entry,
    insert_entry,
    written_entries,
)
from spansage.engine.errors import InputError
from spansage.engine.reading.yaml_reader import MAX_DEPTH
from spansage.engine.text import Text
from spansage.storage.errors import Conflict

MAX_FORM_LENGTH = 300_000  # characters
_MAX_ID_WORDS = 6
_PAIRS = "pairs"
BAD_FORM = Text(
    "the form is not as the page sends it; open the page again",
    "送信された内容の形式が正しくありません。ページを開き直してください",
)
_TOO_LARGE = Text("this entry is too large; split it", "内容が大きすぎます。分割してください")
_EMPTY = Text("the form is empty; fill it in", "何も入力されていません")
_TWICE = Text("the ID {key} is used twice", "ID {key} が重複しています")
_NO_KEY = Text("an entry has no name or ID", "名称またはIDのない項目があります")


def to_form(value: Any) -> Any:
    """Return a value for the page. Mappings go as pairs, because JavaScript reorders digit keys."""
    if isinstance(value, Mapping):
        return {_PAIRS: [[key, to_form(item)] for key, item in value.items()]}
    return [to_form(item) for item in value] if isinstance(value, list) else value


def from_form(text: str) -> Any:
    """Parse what the page sends: JSON, in which a mapping may be given as its pairs."""
    if len(text) > MAX_FORM_LENGTH:
        raise InputError(_TOO_LARGE)
    try:
        sent = json.loads(text)
        json.dumps(sent, ensure_ascii=False, allow_nan=False).encode()
        return _value(sent, 0)
    except InputError:
        raise
    except (ValueError, TypeError, RecursionError):
        raise InputError(BAD_FORM) from None


def _value(sent: Any, depth: int) -> Any:
    if depth > MAX_DEPTH // 2:
        raise InputError(_TOO_LARGE)
    if isinstance(sent, list):
        return [_value(item, depth + 1) for item in sent]
    if not isinstance(sent, dict):
        return sent
    mapping: dict[str, Any] = {}
    for key, item in sent[_PAIRS] if sent.keys() == {_PAIRS} else sent.items():
        if not (isinstance(key, str) and key) or key in mapping:
            raise InputError(_TWICE.format(key=key) if key else _NO_KEY)
        mapping[key] = _value(item, depth + 1)
    return mapping


def as_seen(
    files: RuleFiles, section: EntrySection, name: str, file: str, seen: str
) -> WrittenEntry:
    """Return an entry, if it is still as its form showed it. Raises Conflict otherwise."""
    entry = find_entry(files, section, name, file)
    if entry is None or entry.digest != seen:
        raise Conflict(CHANGED_MEANWHILE)
    return entry


def with_changed(
    files: RuleFiles, entry: WrittenEntry, value: Any, *, alone: bool
) -> dict[str, str]:
    """Return the files with an entry changed. A setting that is emptied is removed."""
    if value is None and not entry.section.path:
        return delete_entry(files, entry)
    _require_filled(entry.section, value)
    return change_entry(files, entry, value, alone=alone)


def _require_filled(section: EntrySection, value: Any) -> None:
    if value is None or (section.name_key and not isinstance(value, dict)):
        raise InputError(_EMPTY)


def new_name(files: RuleFiles, section: EntrySection, typed: str, value: Any) -> str:
    """Return the name of a new entry: the one that was typed, or one made of its words."""
    _require_filled(section, value)
    if not section.path and typed not in SETTING_KEYS:
        raise InputError(BAD_FORM)
    if section.name_key not in (None, "id"):
        return as_text(value.get(section.name_key))["en"]
    if typed.strip():
        return typed.strip()
    fields = value if isinstance(value, dict) else {}
    then = fields.get("then") if isinstance(fields.get("then"), dict) else {}
    texts = (*map(fields.get, ("label", "ask", "because")), (then or {}).get("advise"))
    words = next((text["en"] for text in map(as_text, texts) if text), "")
    kb = files.kb
    taken = {*kb.facts, *kb.goals, "any", "all", *(e.name for e in written_entries(files, section))}
    return id_from(" ".join(words.split()[:_MAX_ID_WORDS]), taken, section.path[-1].rstrip("s"))


def with_new(files: RuleFiles, section: EntrySection, name: str, value: Any) -> dict[str, str]:
    """Return the files with a new entry."""
    named = {"id": name} | value | {"id": name} if section.name_key == "id" else value
    return insert_entry(files, section, name, named)
