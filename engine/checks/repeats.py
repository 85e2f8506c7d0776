"""Report once a finding that `for_each` repeats, and name the entries that have it."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from spansage.engine.checks.authorship import named_entries
from spansage.engine.checks.findings import RawFinding
from spansage.engine.language.describing import joined
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

_FOUND_IN = Text(
    " These lines are repeated by for_each; this is found in {names}.",
    "この行は for_each で繰り返されており、該当するのは {names} です。",
)


def definition_of(entry: Model) -> Hashable:
    """Return a key that is the same for all the entries that one definition gives."""
    return getattr(entry.written, "origin", None) or id(entry)


def merge_repeats(kb: KnowledgeBase, findings: Iterable[RawFinding]) -> list[RawFinding]:
    """Return the findings, with those that differ only in their entry joined into one."""
    if not kb.lists:
        return list(findings)
    entries = list(named_entries(kb))
    names = {id(entry): name for name, entry in entries}
    copies = Counter(definition_of(entry) for _, entry in entries)
    ids = sorted({each.id for entries in kb.lists.values() for each in entries}, key=len)
    # What differs between the copies: the ids of the lists' entries, and numbers.
    varying = re.compile(rf"(?<![^\W_])(?:{'|'.join(map(re.escape, ids[::-1]))})(?![^\W_])|[\d.]+")
    single: list[RawFinding] = []
    alike: dict[Hashable, list[RawFinding]] = {}
    seen: Counter[Hashable] = Counter()
    for raw in findings:
        if not raw.entries or copies[definition := definition_of(raw.entries[0])] < 2:
            single.append(raw)
            continue
        is_waived = any(raw.code in entry.waive for entry in raw.entries)
        kind = raw.code, raw.places[0], definition, is_waived, varying.sub("", raw.message.en)
        seen[kind, id(raw.entries[0])] += 1
        alike.setdefault((kind, seen[kind, id(raw.entries[0])]), []).append(raw)
    for group in alike.values():
        found_in = joined(dict.fromkeys(names[id(raw.entries[0])] for raw in group))
        message = group[0].message + _FOUND_IN.format(names=found_in)
        every_entry = [entry for raw in group for entry in raw.entries]
        single.append(replace(group[0], message=message, entries=every_entry))
    return single
