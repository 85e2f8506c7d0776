"""Arithmetic on facts. A formula is parsed and walked, never executed."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from spansage.engine.errors import quote
from spansage.engine.text import Text

MAX_FORMULA_LENGTH = 300
MAX_INPUTS = 8

_OPERATORS: dict[type, Any] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
_FUNCTIONS: dict[str, Any] = {"min": np.minimum, "max": np.maximum, "sqrt": np.sqrt}


@dataclass(frozen=True)
class Formula:
    """A parsed formula, and the facts that it reads."""

    tree: ast.expr
    inputs: tuple[str, ...]

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """Return the value, or NaN where an input is unknown or the result is not finite."""
        with np.errstate(all="ignore"):
            result = _walk(self.tree, values)
        return np.where(np.isfinite(result), result, np.nan)


def parse_formula(text: str) -> Formula:
    """Parse a formula. Raises ValueError with the cause."""
    if len(text) > MAX_FORMULA_LENGTH:
        message = Text(
            f"the formula is longer than {MAX_FORMULA_LENGTH} characters",
            f"計算式が{MAX_FORMULA_LENGTH}文字を超えています",
        )
        raise ValueError(message)
    try:
        tree = ast.parse(text.strip(), mode="eval").body
        names = [node.id for node in ast.walk(tree) if isinstance(node, ast.Name)]
        formula = Formula(tree, tuple(n for n in dict.fromkeys(names) if n not in _FUNCTIONS))
        formula.evaluate(dict.fromkeys(formula.inputs, 1.0))
    except (SyntaxError, ValueError, KeyError):
        message = Text(
            f"the formula {quote(text)} may hold only facts, numbers, + - * / **, brackets, "
            "min(a, b), max(a, b) and sqrt(a)",
            f"計算式 {quote(text)} に使えるのは、項目、数値、+ - * / **、括弧、"
            "min(a, b)、max(a, b)、sqrt(a) だけです",
        )
        raise ValueError(message) from None
    if not 1 <= len(formula.inputs) <= MAX_INPUTS:
        message = Text(
            f"a formula must use from 1 to {MAX_INPUTS} facts",
            f"計算式で使う項目は1〜{MAX_INPUTS}個にしてください",
        )
        raise ValueError(message)
    return formula


def _walk(node: ast.expr, values: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name):
            return values[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_walk(operand, values)
        case ast.BinOp(left=left, op=op, right=right):
            return _OPERATORS[type(op)](_walk(left, values), _walk(right, values))
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]):
            if len(args) == _FUNCTIONS[name].nin:
                return _FUNCTIONS[name](*(_walk(arg, values) for arg in args))
    raise SyntaxError  # parse_formula gives the message
