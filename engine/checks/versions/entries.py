"""What a change is, and how the entries of two versions are paired and compared."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from spansage.engine.checks.findings import file_and_line
from spansage.engine.checks.versions.values import differences
from spansage.engine.errors import Place
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

Kind = Literal["added", "removed", "changed"]
SubjectKind = Literal[
    "setting",
    "fact",
    "solver",
    "goal",
    "table",
    "table_rule",
    "rule",
    "member_type",
    "cause",
    "summary",
    "use",
]
T = TypeVar("T")

_SUBJECTS = {
    "setting": Text("{name}"),
    "fact": Text("Fact {name}", "項目 {name}"),
    "solver": Text("Solver {name}", "ソルバー {name}"),
    "goal": Text("Goal {name}", "評価項目 {name}"),
    "table": Text("Table {table} of {name}", "{name} の表 {table}"),
    "table_rule": Text("Rule {number} of {name}.{table}", "{name}.{table} のルール{number}"),
    "rule": Text("Rule {name}", "ルール {name}"),
    "member_type": Text("Type of member {name}", "部材の種類 {name}"),
    "cause": Text("Cause {name}", "原因 {name}"),
    "summary": Text("Summary {name}", "集約 {name}"),
    "use": Text("The use of {name}", "{name} の利用（use）"),
}
WHOLE = {
    "added": Text("{subject} is added{detail}", "{subject}：追加{detail}"),
    "removed": Text("{subject} is removed{detail}", "{subject}：削除{detail}"),
}
DETAIL = Text("{subject}: {detail}", "{subject}：{detail}")


@dataclass(frozen=True)
class Subject:
    """The entry that changed. A table's rule has its number, from 1, in each version."""

    kind: SubjectKind
    name: str
    table: str | None = None
    old_number: int | None = None
    new_number: int | None = None

    @property
    def text(self) -> Text:
        """The entry's name in words."""
        number = self.new_number or self.old_number
        return _SUBJECTS[self.kind].format(name=self.name, table=self.table, number=number)


@dataclass(frozen=True)
class RuleChange:
    """One change. Its place is in the new version, unless the entry was removed."""

    kind: Kind
    subject: Subject
    keys: tuple[str, ...]
    file: str
    line: int | None
    message: Text
    wording_only: bool = False


def pairs(old: Mapping[str, T], new: Mapping[str, T]) -> Iterator[tuple[str, T | None, T | None]]:
    """Yield each name with its old and its new entry, either of which may be None."""
    return ((name, old.get(name), new.get(name)) for name in {**new, **old})


def added_or_removed(
    kind: Kind, subject: Subject, entry: Model, detail: Text | str = ""
) -> RuleChange:
    """Return the change by which a whole entry comes or goes."""
    message = WHOLE[kind].format(subject=subject.text, detail=detail)
    return RuleChange(kind, subject, (), *file_and_line(entry.place()), message)


def changed(
    subject: Subject, keys: tuple[str, ...], place: Place | None, detail: Text
) -> RuleChange:
    """Return a change of the value at `keys`."""
    message = DETAIL.format(subject=subject.text, detail=detail)
    return RuleChange("changed", subject, keys, *file_and_line(place), message)


def entry_changes(
    subject: Subject, old: Model | None, new: Model | None, *skipped: str
) -> Iterator[RuleChange]:
    """Yield the changes to one entry, except under the `skipped` keys."""
    if old and new:
        for each in differences(old, new, skipped):
            change = changed(subject, each.route, new.place(*each.route), each.text)
            yield replace(change, wording_only=each.is_wording)
    elif entry := new or old:
        yield added_or_removed("added" if new else "removed", subject, entry)


def matched(
    old: list[T], new: list[T], keys: Iterable[Callable[[T], Hashable]]
) -> list[tuple[int | None, int | None]]:
    """Pair the numbers of old and new entries, by the first of the keys in which they agree."""
    left, right, found = dict(enumerate(old, 1)), dict(enumerate(new, 1)), []
    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for i, rule in left.items():
            waiting.setdefault(key(rule), []).append(i)
        for j, rule in list(right.items()):
            if candidates := waiting.get(key(rule)):
                found.append((i := candidates.pop(0), j))
                del left[i], right[j]
    numbers = [*found, *((i, None) for i in left), *((None, j) for j in right)]
    return sorted(numbers, key=lambda pair: pair[1] or pair[0] or 0)
