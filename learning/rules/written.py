"""Where a number that can be fitted stands in the rule files."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Rule


class WrittenNumber(NamedTuple):
    """One place of a number. Places with equal `identity` are one value, shared by an alias."""

    file: str
    key_path: KeyPath
    line: int  # on which the value ends, from 0
    identity: tuple[int, str | int]

    @property
    def is_of_entry(self) -> bool:
        """Whether it is a parameter of a `for_each` entry."""
        return self.key_path[0] == "for_each"


def locate(files: Mapping[str, Any], file: str, key_path: KeyPath) -> WrittenNumber:
    """Find the value at a key path in the parsed files."""
    holder, last = files[file], key_path[-1]
    for key in key_path[:-1]:
        holder = holder[key]
    return WrittenNumber(file, key_path, holder.spots[last].end[0], (id(holder), last))


def locate_in_rule(
    kb: KnowledgeBase, files: Mapping[str, Any], rule: Rule, keys: KeyPath
) -> WrittenNumber:
    """Find a value of a forward rule, through `for_each`."""
    data = rule.written
    path: KeyPath
    if data.origin:
        file, path = data.origin
    else:
        file = kb.file_names[data.place.file]
        path = ("rules", [each.get("id") for each in files[file]["rules"]].index(data["id"]))
    for key in keys:
        spot = getattr(data, "spots", {}).get(key)
        file, path = (spot and spot.origin) or (file, (*path, key))
        data = data[key]
    return locate(files, file, path)
