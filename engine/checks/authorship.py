"""Who wrote an entry: this knowledge base or a used one, once or for several entries."""

from collections.abc import Iterator

from spansage.engine.errors import Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Waivable
from spansage.engine.reading.models import Model


def used_at(kb: KnowledgeBase, place: Place | None) -> str | None:
    """Return the name of the used knowledge base that a place lies in; None for our own files."""
    folder = kb.file_names.get(place.file, "").rpartition("/")[0] if place else ""
    return folder.rpartition("/")[2] or None


def taken_from(kb: KnowledgeBase, entry: Model) -> str | None:
    """Return the name of the used knowledge base that an entry comes from; None for our own."""
    return used_at(kb, entry.place()) or implied_by(kb, entry)


def implied_by(kb: KnowledgeBase, entry: Model) -> str | None:
    """Return the used knowledge base for which `use` itself made an entry, if it did."""
    return next((use.kb for use in kb.main.use if entry.place() == use.place()), None)


def named_entries(kb: KnowledgeBase) -> Iterator[tuple[str, Waivable]]:
    """Yield each fact, cause, goal, table and rule by name. A table's rule has the table's."""
    yield from (*kb.facts.items(), *kb.causes.items(), *kb.goals.items())
    for name, goal in kb.goals.items():
        for table in goal.tables:
            entries: list[Waivable] = [table, *table.rules]
            yield from ((f"{name}.{table.id}", entry) for entry in entries)
    yield from ((name, parsed.rule) for name, parsed in kb.rules.items())
