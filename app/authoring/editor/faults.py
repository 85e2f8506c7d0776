"""Why an edit is refused, said by the entry at fault and not by a line of a file."""

from contextlib import suppress
from typing import Any

from spansage.authoring.editor.rule_files import RuleFiles
from spansage.engine.errors import Fault, InputError, Place
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.text import Text

_KINDS = {
    "facts": Text("Question", "質問"),
    "goals": Text("Goal", "評価項目"),
    "rules": Text("Rule", "ルール"),
    "causes": Text("Cause", "原因"),
    "cases": Text("Test case", "テスト事例"),
}
_REFUSED = Text(
    "Nothing was saved, because the rules would not fit together:",
    "次のとおりルールに不整合が生じるため、保存していません。",
)
_IN_ENTRY = Text("{kind} “{name}”: ", "{kind}「{name}」：")


def require_loadable(old: RuleFiles, new: RuleFiles) -> None:
    """Raise InputError unless the new rules load, and their test cases can still be read."""
    changed = [name for name, text in new.texts.items() if old.texts.get(name) != text]
    try:
        new.kb  # noqa: B018
        for prefix in {"", *(name[: name.rfind("/") + 1] for name in changed)}:
            if faults := _case_faults(new, prefix):
                # Cases that were unreadable before may be mended one at a time.
                known = {fault.message for fault in _case_faults(old, prefix)}
                if faults := [fault for fault in faults if fault.message not in known]:
                    raise InputError(faults)
    except InputError as error:
        raise InputError([Fault(_REFUSED), *(_by_entry(new, f) for f in error.faults)]) from None


def _case_faults(files: RuleFiles, prefix: str) -> list[Fault]:
    try:
        files.read_cases(prefix)
    except InputError as error:
        return list(error.faults)
    return []


def _key_at(data: Any, line: int) -> Any:
    keys = [key for key, spot in getattr(data, "spots", {}).items() if spot.line <= line]
    return keys[-1] if keys else None


def _entry_at(files: RuleFiles, place: Place | None) -> tuple[str, Any, Any] | None:
    """Return the section, the written key and the written value of the entry at a line."""
    name = place.file.replace("\\", "/") if place else ""
    if place and place.line and name in files.texts:
        with suppress(InputError):
            data = parse_yaml(files.texts[name], name)
            section = _key_at(data, place.line)
            if section in _KINDS and (key := _key_at(data[section], place.line)) is not None:
                return section, key, data[section][key]
    return None


def _by_entry(files: RuleFiles, fault: Fault) -> Fault:
    if (found := _entry_at(files, fault.place)) is None:
        return fault
    section, name, entry = found
    for key in ("id", "name", "label") if isinstance(entry, dict) else ():
        name = entry.get(key, name)
    versions = name if isinstance(name, dict) else {"en": name}
    label = Text(*(str(versions.get(lang, "")) for lang in ("en", "ja")))
    return Fault(_IN_ENTRY.format(kind=_KINDS[section], name=label) + fault.text)
