"""Where a value of a loaded knowledge base is written, through `for_each` and `use`."""

from collections.abc import Mapping
from typing import Any

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.repetition import Origin


def origin(kb: KnowledgeBase, key_path: tuple[str | int, ...]) -> Origin:
    """Return the file's name and the key path as written. Equal origins are one written value.

    A path that starts with neither "facts" nor "goals" is looked for in kb.yaml.
    """
    sections: dict[Any, Mapping[Any, Any]] = {"facts": kb.facts, "goals": kb.goals}
    depth = 2 if key_path[0] in sections else 0
    data = (sections[key_path[0]][key_path[1]] if depth else kb.main).written
    file, path = data.origin or (kb.file_names[data.place.file], key_path[:depth])
    for key in key_path[depth:]:
        if key == "points" and isinstance(data, list):  # a term written as a bare list
            continue
        spot = getattr(data, "spots", {}).get(key)
        file, path = (spot and spot.origin) or (file, (*path, key))
        data = data[key] if spot else None
    return file, path
