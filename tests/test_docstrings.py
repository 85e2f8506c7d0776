import ast

import pytest

from support.source import modules, parts


def public_definitions(node):
    for child in node.body:
        is_definition = isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef)
        if is_definition and not child.name.startswith("_"):
            yield child
            if isinstance(child, ast.ClassDef):
                yield from public_definitions(child)


@pytest.mark.parametrize("part", list(parts()))
def test_every_public_function_and_class_says_what_it_does(part):
    silent = [
        f"{path}:{node.lineno} {node.name}"
        for path, tree in modules(part)
        for node in public_definitions(tree)
        if not ast.get_docstring(node)
    ]
    assert not silent, "\n".join(silent)
