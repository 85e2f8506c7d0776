"""A message cannot be added in one language only. mypy holds the same for InputError and Fault."""

import ast
import re
from string import Formatter

import pytest

from spansage.engine.errors import Fault, InputError, Place, error_text
from spansage.engine.text import Text
from spansage.numerics.errors import SolverError
from support.source import modules, parts

JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]")
PROSE = re.compile(r"[A-Za-z]{2,} [a-z]{2,}")
PROGRAMMERS_ERRORS = {"AssertionError", "KeyError", "RuntimeError", "TypeError", "AttributeError"}


def wording(node):
    """The literal words of a string expression; nothing for any other expression."""
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr(values=values) | ast.BoolOp(values=values):
            return " ".join(map(wording, values))
        case ast.BinOp(left=left, right=right) | ast.IfExp(body=left, orelse=right):
            return f"{wording(left)} {wording(right)}"
    return ""


def placeholders(node):
    is_template = isinstance(node, ast.Constant) and re.search(r"\{\w+[}:!]", str(node.value))
    return (
        {name for _, name, _, _ in Formatter().parse(node.value) if name} if is_template else set()
    )


def called(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def is_refusal(call, raised):
    name = called(call)
    is_error = call in raised or name in ("Fault", "fault") or name.endswith(("Error", "Exception"))
    return is_error and name not in PROGRAMMERS_ERRORS


def one_language_only(tree):
    raised = {node.exc for node in ast.walk(tree) if isinstance(node, ast.Raise)}
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        arguments = [*call.args, *(keyword.value for keyword in call.keywords)]
        said = [wording(argument) for argument in arguments]
        has_prose, has_japanese = any(map(PROSE.search, said)), any(map(JAPANESE.search, said))
        if called(call) == "Text":
            if has_prose and len(arguments) < 2:
                yield call.lineno, "has no Japanese"
            elif len(arguments) == 2 and placeholders(arguments[0]) != placeholders(arguments[1]):
                yield call.lineno, "has different placeholders in its two languages"
        elif called(call) == "SolverError" and len(arguments) < 2 and not _is_starred(arguments):
            yield call.lineno, "has no Japanese"
        elif is_refusal(call, raised) and has_prose and not has_japanese:
            yield call.lineno, "is in English only"


def _is_starred(arguments):
    return any(isinstance(argument, ast.Starred) for argument in arguments)


@pytest.mark.parametrize("part", list(parts()))
def test_every_message_is_in_both_languages(part):
    found = [
        f"{path}:{line} {fault}"
        for path, tree in modules(part)
        for line, fault in one_language_only(tree)
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "line",
    [
        'raise InputError(f"{name} is not known")',
        'raise ValueError("must be a number")',
        'faults.append(model.fault("has no rows"))',
        'raise SolverError("did not converge")',
        'Text("Only in English")',
        'Text("Row {row}", "{line}行目")',
    ],
)
def test_a_message_in_one_language_is_noticed(line):
    assert list(one_language_only(ast.parse(line)))


def test_a_faults_message_stays_an_english_string():
    error = InputError(Text("is empty", "空です"), Place("a.csv", 3))
    assert (error.faults[0].message, str(error)) == ("is empty", "a.csv:3: is empty")
    assert error_text(error).ja == "a.csv:3: 空です"


def test_another_program_may_still_give_a_plain_string():
    assert str(InputError("no depth")) == InputError([Fault("no depth")]).describe("ja")
    assert error_text(SolverError("no depth"))["ja"] == "no depth"
