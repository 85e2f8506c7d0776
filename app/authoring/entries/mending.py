"""From a finding, a failed case or a conflict to the entry that an author can open."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from spansage.authoring.editor.releases import PendingMerge
from spansage.authoring.editor.review import CheckStatus
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries.listing import ListedEntry, listed
from spansage.authoring.entries.sections import SECTIONS
from spansage.authoring.entries.words import field_label
from spansage.authoring.entries.written import WrittenEntry, find_entry, written_entries
from spansage.engine.errors import InputError
from spansage.engine.language.describing import condition_text, joined
from spansage.engine.rewriting.merging import MergeConflict
from spansage.engine.text import Text

MAX_ENTRIES_OFFERED = 12


def _entry_at(files: RuleFiles, file: str, line: int | None) -> WrittenEntry | None:
    """Return the last entry that starts at or before a line."""
    file = file.replace("\\", "/")
    starts = {
        start: entry
        for section in SECTIONS.values()
        for entry in reversed(written_entries(files, section))
        if entry.file == file
        and (start := entry.holder.spots[entry.copy.written_key].line) <= (line or 0)
    }
    return starts[max(starts)] if starts else None


def entries_to_mend(files: RuleFiles, status: CheckStatus) -> list[ListedEntry]:
    """Return the entries at which the check finds errors or a case fails, each with the cause."""
    faults = [(f.file, f.line, f.message) for f in status.findings if f.severity == "error"]
    if not isinstance(status.cases, Text):
        faults += [(each.file, each.line, each.message) for each in status.cases.failures]
    found: dict[WrittenEntry, Text] = {}
    for file, line, message in faults:
        if len(found) < MAX_ENTRIES_OFFERED and (entry := _entry_at(files, file, line)):
            found.setdefault(entry, message)
    return [replace(listed(files.kb, entry), detail=cause) for entry, cause in found.items()]


class ConflictWords(NamedTuple):
    """What a conflict is about. A side is empty where its plain value says it as well."""

    title: Text
    base: Text = Text()
    ours: Text = Text()
    theirs: Text = Text()


def conflict_in_words(pending: PendingMerge, conflict: MergeConflict) -> ConflictWords:
    """Return the name of a conflict's entry and, for a rule's condition, each side in words."""
    section, name, *keys = (*conflict.path, "")
    labels = [field_label("", key) for key in keys if key]
    with suppress(InputError, KeyError):  # a version may not load, or may lack the entry
        if entry := find_entry(pending.ours, SECTIONS[section], name):
            shown = listed(pending.ours.kb, entry)
            subject = shown.detail or shown.title if section == "rules" else shown.title
            title = joined([subject, *labels], Text(" › "))
            if (section, keys[0]) != ("rules", "if"):
                return ConflictWords(title)
            kbs = (side.kb for side in (pending.base, pending.ours, pending.theirs))
            return ConflictWords(
                title, *(condition_text(kb, kb.rules[name].condition) for kb in kbs)
            )
    return ConflictWords(
        joined([field_label("MainFile", section), *filter(None, [name]), *labels], Text(" › "))
    )
