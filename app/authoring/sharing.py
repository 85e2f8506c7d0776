"""The numbers of rule tables that `for_each` writes once for several entries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.language.describing import joined
from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.origins import origin
from spansage.engine.text import Text

_SHARED = Text(
    "Written once in {file} for: {entries}. A change applies to all of them.",
    "{file} の1か所に、次の定義に共通の値として書かれています：{entries}。変更はすべてに及びます。",
)
_TABLE = Text("{goal} ({table})", "{goal}（{table}）")


class SharedNumber(NamedTuple):
    """A written number that several cells read. Cells with one `key` always have one value."""

    key: int
    notice: Text


@lru_cache(maxsize=4)
def shared_numbers(kb: KnowledgeBase) -> Mapping[KeyPath, SharedNumber]:
    """Return the tables' numbers that are shared, by their key paths."""
    readers = defaultdict(list)
    for path, name in _numbers(kb):
        readers[origin(kb, path)].append((path, name))
    shared: dict[KeyPath, SharedNumber] = {}
    for key, ((file, _), cells) in enumerate(readers.items()):
        if len(cells) > 1:
            entries = joined(dict.fromkeys(name for _, name in cells))
            number = SharedNumber(key, _SHARED.format(file=file, entries=entries))
            shared |= {path: number for path, _ in cells}
    return shared


def sharing_notices(kb: KnowledgeBase, paths: Iterable[KeyPath]) -> list[Text]:
    """Return what to tell someone who changes these numbers."""
    shared = shared_numbers(kb)
    return list(dict.fromkeys(shared[path].notice for path in paths if path in shared))


def _numbers(kb: KnowledgeBase) -> Iterator[tuple[KeyPath, Text]]:
    for name, goal in kb.goals.items():
        for t, table in enumerate(goal.tables):
            route: KeyPath = ("goals", name, "tables", t)
            label = kb.label(name)
            if len(goal.tables) > 1:
                label = _TABLE.format(goal=label, table=table.label or table.id)
            yield (*route, "certainty"), label
            for r in range(len(table.rules)):
                yield (*route, "rules", r, "certainty"), label
                for key in ("peak", "below", "above"):
                    yield (*route, "rules", r, "then", key), label
