"""The product's source, parsed, for the tests that hold its conventions."""

import ast
from functools import cache

from support import ROOT

FOLDERS = ("app", "engine", "learning", "numerics")


@cache
def modules(folder):
    """(path from the root, syntax tree) of each module in a folder, or of one module."""
    place = ROOT / folder
    paths = [place] if place.is_file() else sorted(place.rglob("*.py"))
    return [(p.relative_to(ROOT).as_posix(), ast.parse(p.read_text("utf-8"))) for p in paths]


def parts():
    """The source in pieces small enough that a failing test says where to look."""
    for folder, depth in (("app", "*"), ("app/solvers", "*"), ("numerics", "*")):
        for path in sorted((ROOT / folder).glob(depth)):
            is_code = path.suffix == ".py" or (path / "__init__.py").exists()
            if is_code and path != ROOT / "app" / "solvers":
                yield path.relative_to(ROOT).as_posix()
    yield from ("engine", "learning")
