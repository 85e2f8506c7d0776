"""Finding an entry where its author wrote it, and writing a change to that place."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries.sections import SETTING_KEYS, EntrySection
from spansage.engine.approval.meaning import digest
from spansage.engine.errors import InputError, quote
from spansage.engine.language.folders import MAIN_FILE, is_case_file
from spansage.engine.language.repetition import Lists, read_lists
from spansage.engine.language.schema import FORMAT
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.rewriting.alignment import plain
from spansage.engine.rewriting.parameters import ParameterWriter, set_parameter
from spansage.engine.rewriting.repeats import RepeatWriter, WrittenCopy, copies
from spansage.engine.rewriting.rewriter import rewrite
from spansage.engine.text import Text

# An owner's new entries stay apart from the shipped files, so that a new release never meets them.
ADDED_RULES, ADDED_CASES, CASES = "additions.yaml", "additions.cases.yaml", "cases.yaml"
_TAKEN = Text(
    "{name} is there already; choose another", "{name} は既にあります。別の名前にしてください"
)


@dataclass(frozen=True, eq=False)
class WrittenEntry:
    """An entry, and the parsed collection `holder` in which its definition is written."""

    section: EntrySection
    name: str
    file: str
    holder: Any
    copy: WrittenCopy
    lists: Lists

    @property
    def value(self) -> Any:
        """Its content, with `for_each` written out."""
        return self.copy.value

    @property
    def used(self) -> str:
        """The used knowledge base that it comes from; empty for our own."""
        return Path(self.file).parent.name

    @property
    def can_change_alone(self) -> bool:
        """Whether it is repeated over one list, whose entries can then take its own values."""
        return len(self.copy.bound) == 1 and not self.section.is_cases

    @property
    def digest(self) -> str:
        """A hash by which a form tells that someone else has changed the entry."""
        return digest(repr(plain(self.value)))


_parsed = lru_cache(maxsize=256)(parse_yaml)


def _folder(file: str) -> str:
    return file[: file.rfind("/") + 1]


def _lists(files: RuleFiles, file: str) -> Lists:
    names = {name for name in files.sources if _folder(name) == _folder(file)} | {file}
    return read_lists({name: _parsed(files.texts[name], name) for name in sorted(names)}, [])


def _name(section: EntrySection, copy: WrittenCopy) -> str:
    name = copy.value.get(section.name_key, "") if section.name_key else copy.key
    return str(next(iter(name.values()), "") if isinstance(name, Mapping) else name)


def _in_file(files: RuleFiles, section: EntrySection, file: str) -> Iterator[WrittenEntry]:
    holder = _parsed(files.texts[file], file)
    for key in section.path:
        holder = holder.get(key) if isinstance(holder, Mapping) else None
    if hasattr(holder, "spots"):
        lists = _lists(files, file)
        keys = None if section.path else [key for key in holder if key in SETTING_KEYS]
        for copy in copies(holder, lists, keys=keys):
            if not section.name_key or isinstance(copy.value, Mapping):
                yield WrittenEntry(section, _name(section, copy), file, holder, copy, lists)


@lru_cache(maxsize=32)
def written_entries(files: RuleFiles, section: EntrySection) -> list[WrittenEntry]:
    """Return the entries of a section that are in effect, our own before those that are used."""
    names = (name for name in files.authored if is_case_file(Path(name)) == section.is_cases)
    order = sorted(names, key=lambda name: (name.count("/"), Path(name).name != MAIN_FILE, name))
    entries = [entry for file in order for entry in _in_file(files, section, file)]
    if section.is_cases or len(section.path) > 1:
        return entries
    first = {entry.name: entry for entry in reversed(entries)}
    return [e for e in entries if first[e.name] is e and _is_in_effect(files, e)]


def _is_in_effect(files: RuleFiles, entry: WrittenEntry) -> bool:
    kb = files.kb
    if entry.section.path:
        return entry.name in getattr(kb, entry.section.id)
    is_inherited = entry.name in kb.main.model_fields_set - set(kb.main.written)
    return not entry.used or is_inherited or (entry.name == "maintenance" and bool(kb.maintenance))


def find_entry(
    files: RuleFiles, section: EntrySection, name: str, file: str = ""
) -> WrittenEntry | None:
    """Return the entry of that name, in one file if that is given."""
    entries = written_entries(files, section)
    return next((e for e in entries if e.name == name and file in ("", e.file)), None)


def sharing_its_lines(files: RuleFiles, entry: WrittenEntry) -> list[WrittenEntry]:
    """Return the other entries that `for_each` makes from the same definition."""
    return [
        other
        for other in written_entries(files, entry.section)
        if (other.file, other.copy.written_key) == (entry.file, entry.copy.written_key)
        and other.name != entry.name
    ]


def _at(data: Any, path: tuple) -> Any:
    for key in path:
        data = data[key]
    return data


def change_entry(
    files: RuleFiles, entry: WrittenEntry, value: Any, *, alone: bool = False
) -> dict[str, str]:
    """Return all the files, with the entry's definition changed so that it gives `value`.

    With `alone`, the other entries that `for_each` makes from that definition keep their values.
    """
    key, bound = entry.copy.written_key, entry.copy.bound
    writer = RepeatWriter(entry.lists, {*files.kb.facts, *files.kb.goals})
    if alone and entry.can_change_alone:
        writer = ParameterWriter(entry.lists, next(iter(bound)))
    written = writer.value(entry.holder, key, bound, value)
    touched = {entry.file, *(file for file, _ in writer.parameters)}
    wanted = {file: plain(_parsed(files.texts[file], file)) for file in touched}
    _at(wanted[entry.file], entry.section.path)[key] = written
    for origin, parameter in writer.parameters.items():
        set_parameter(wanted[origin[0]], origin, parameter)
    return files.texts | {f: rewrite(files.texts[f], data, f) for f, data in wanted.items()}


def delete_entry(files: RuleFiles, entry: WrittenEntry) -> dict[str, str]:
    """Return all the files without the entry's definition, nor a section that it leaves empty."""
    file, path = entry.file, entry.section.path
    wanted = plain(_parsed(files.texts[file], file))
    del _at(wanted, path)[entry.copy.written_key]
    while path and not _at(wanted, path) and not entry.section.is_cases:
        del _at(wanted, path[:-1])[path[-1]]
        path = path[:-1]
    return files.texts | {file: rewrite(files.texts[file], wanted or {"format": FORMAT}, file)}


def _file_for_new(files: RuleFiles, section: EntrySection) -> str:
    if section.is_cases:
        return CASES if files.case_sources().keys() <= {CASES} else ADDED_CASES
    is_alone = [name for name in files.sources if "/" not in name] == [MAIN_FILE]
    return MAIN_FILE if is_alone or not section.path else ADDED_RULES


def insert_entry(files: RuleFiles, section: EntrySection, name: str, value: Any) -> dict[str, str]:
    """Return all the files with a new entry. In a list, its name is part of `value`."""
    file = _file_for_new(files, section)
    if find_entry(files, section, name, file if len(section.path) > 1 or section.is_cases else ""):
        raise InputError(_TAKEN.format(name=quote(name)))
    text = files.texts.get(file, "")
    holder = wanted = plain(_parsed(text, file)) or {"format": FORMAT}
    for key in section.path:
        is_list = section.name_key and key == section.path[-1]
        holder[key] = holder.get(key) or ([] if is_list else {})
        holder = holder[key]
    if isinstance(holder, list):
        holder.append(value)
    else:
        holder[name] = value
    return files.texts | {file: rewrite(text, wanted, file)}
