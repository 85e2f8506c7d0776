import ast
import re
from collections import defaultdict

import pytest

from support import ROOT
from support.source import FOLDERS, modules

MAY_IMPORT = {
    "kb": (),
    "engine": ("engine",),
    "numerics": ("numerics",),
    "learning": ("learning", "engine"),
}


# The packages and modules of app/, from the top. Each imports only those after it.
APP_ORDER = [
    *("__main__", "cli", "web", "__init__", "api"),
    *("demo", "planning", "forms", "stock"),
    *("maintenance", "decisions", "training", "authoring", "consultation", "inventory", "backup"),
    *("neuro", "cases", "solvers"),
    *("render", "storage", "io", "pictures", "library", "processes", "extras", "caches"),
]
SQL = re.compile(r"\b(SELECT .* FROM|INSERT .*INTO|UPDATE \w+ SET|DELETE FROM|PRAGMA) ", re.DOTALL)


def imported_modules(tree):
    """Lazy and type-only imports too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def our_imports(tree):
    return [name for name in imported_modules(tree) if name.split(".")[0] == "spansage"]


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_lies_beneath_it(folder):
    allowed = tuple(f"spansage.{name}." for name in MAY_IMPORT[folder])
    for path, tree in modules(folder):
        assert [name for name in our_imports(tree) if not name.startswith(allowed)] == [], path


def test_a_package_of_app_imports_only_those_after_it():
    upward = []
    for path, tree in modules("app"):
        position = APP_ORDER.index(path.split("/")[1].removesuffix(".py"))
        allowed = {*APP_ORDER[position:], *MAY_IMPORT, "examples"}
        upward += [(path, n) for n in our_imports(tree) if f"{n}.".split(".")[1] not in allowed]
    assert upward == []


def test_the_map_of_app_names_every_package():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    unnamed = [n for n in APP_ORDER if not re.search(rf"`{n}(/|\.py)`", page) and "__" not in n]
    assert unnamed == []


def test_all_sql_is_in_storage():
    def has_sql(tree):
        texts = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant))
        uses_sqlite = any(name.startswith("sqlite3") for name in imported_modules(tree))
        return uses_sqlite or any(SQL.search(text) for text in texts if isinstance(text, str))

    outside = [path for path, tree in modules("app") if has_sql(tree) and "/storage/" not in path]
    assert outside == []


def test_one_class_name_means_one_thing():
    homes = defaultdict(list)
    for path, tree in (module for folder in FOLDERS for module in modules(folder)):
        for node in tree.body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(path)
    repeated = [f"{name}: {' '.join(paths)}" for name, paths in homes.items() if len(paths) > 1]
    assert not repeated, "\n".join(repeated)
