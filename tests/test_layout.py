import ast

import pytest

from support import ROOT

MAY_IMPORT = {
    "kb": (),
    "engine": ("engine",),
    "numerics": ("numerics",),
    "learning": ("learning", "engine"),
}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_lies_beneath_it(folder):
    allowed = tuple(f"spansage.{name}." for name in MAY_IMPORT[folder])
    for path in (ROOT / folder).rglob("*.py"):
        ours = [name for name in imported_modules(path) if name.split(".")[0] == "spansage"]
        assert [name for name in ours if not name.startswith(allowed)] == [], path
