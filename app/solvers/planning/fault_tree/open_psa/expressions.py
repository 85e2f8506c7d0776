"""Evaluating the expressions that give Open-PSA's events their probabilities."""

from dataclasses import dataclass, field

from spansage.engine.errors import error_text, quote
from spansage.solvers.planning.fault_tree.open_psa.elements import XmlElement
from spansage.solvers.planning.fault_tree.open_psa.functions import FUNCTIONS, MEANS
from spansage.solvers.planning.fault_tree.open_psa.names import Definition, Namespace, Scope

HOURS_PER_YEAR = 8760.0
_MAX_DEPTH = 150  # of expressions and the parameters within them
_CONSTANTS = ("float", "int", "bool", "constant")
_OF_TIME = ("exponential", "GLM", "Weibull", "periodic-test")
# For each unit of time or of rate, the power of time in it and its size in hours to that power.
_UNITS = {
    "hours": (1, 1.0),
    "years": (1, HOURS_PER_YEAR),
    "hours-1": (-1, 1.0),
    "years-1": (-1, 1 / HOURS_PER_YEAR),
    "fit": (-1, 1e-9),
}


@dataclass
class ExpressionEvaluator:
    """Evaluates expressions, and records whether the mission time or any mean was used."""

    parameters: Namespace
    mission_hours: float
    used_mission_time: bool = False
    used_means: bool = False
    _values: dict[Definition, float | None] = field(default_factory=dict)

    def value(self, element: XmlElement, scope: Scope, depth: int = 0) -> float:
        """Return the value of an expression. A distribution gives its mean."""
        if depth > _MAX_DEPTH:
            raise element.error(
                f"is nested deeper than {_MAX_DEPTH} levels, with its parameters",
                f"パラメータを含めた入れ子が{_MAX_DEPTH}階層を超えています",
            )
        if element.tag in _CONSTANTS:
            return element.number("value")
        if element.tag == "parameter":
            return self._parameter(element, scope, depth + 1)
        if element.tag == "system-mission-time":
            self.used_mission_time = True
            return self.mission_hours / _UNITS.get(self._unit(element, scope), (1, 1.0))[1]
        if element.tag in ("ite", "switch"):
            return self.value(self._branch(element, scope, depth + 1), scope, depth + 1)
        if not (function := FUNCTIONS.get(element.tag) or MEANS.get(element.tag)):
            raise element.error(
                'is not supported here; give a number, as <float value="0.01"/>',
                'ここでは使えません。<float value="0.01"/> のように数値を指定してください',
            )
        self.used_means |= element.tag in MEANS
        arguments = [self.value(each, scope, depth + 1) for each in element.children]
        if element.tag in _OF_TIME:
            arguments = self._in_one_unit(element, scope, arguments)
        try:
            return float(function(*arguments))
        except TypeError:
            raise element.error(
                f"is not supported with {len(arguments)} arguments",
                f"引数が{len(arguments)}個の形式には対応していません",
            ) from None
        except (ValueError, ArithmeticError) as error:
            cause = error_text(error)
            raise element.error(
                f"cannot be evaluated: {cause}", f"計算できません：{cause['ja']}"
            ) from None

    def _definition(self, reference: XmlElement, scope: Scope) -> Definition:
        if not (definition := self.parameters.find(reference, scope)):
            raise reference.error(
                f"{quote(reference.attribute('name'))} is not defined",
                f"{quote(reference.attribute('name'))} は定義されていません",
            )
        return definition

    def _parameter(self, reference: XmlElement, scope: Scope, depth: int) -> float:
        definition = self._definition(reference, scope)
        if definition not in self._values:
            self._values[definition] = None  # until it is known
            content = definition.element.content
            self._values[definition] = self.value(content, definition.scope, depth)
        if (value := self._values[definition]) is None:
            raise reference.error(
                f"{quote(definition.name)} is defined by itself",
                f"{quote(definition.name)} の定義が自身を参照しています",
            )
        return value

    def _branch(self, element: XmlElement, scope: Scope, depth: int) -> XmlElement:
        """Return the expression that an <ite> or a <switch> chooses."""
        parts = element.children
        cases = [parts[:-1]] if element.tag == "ite" else [case.children for case in parts[:-1]]
        if not parts or any(len(case) != 2 for case in cases):
            raise element.error(
                "needs a value for each condition, and then a default",
                "条件ごとの値と、最後に既定値が必要です",
            )
        return next((then for test, then in cases if self.value(test, scope, depth)), parts[-1])

    def _unit(self, element: XmlElement, scope: Scope) -> str:
        """Return the unit that a parameter or the mission time declares, if any."""
        if element.tag == "system-mission-time":
            return element.attributes.get("unit", "hours")
        if element.tag != "parameter":
            return ""
        definition = self._definition(element, scope).element
        is_mission_time = definition.content.tag == "system-mission-time"
        inner = self._unit(definition.content, scope) if is_mission_time else ""
        return inner or definition.attributes.get("unit", "")

    def _in_one_unit(self, element: XmlElement, scope: Scope, values: list[float]) -> list[float]:
        """Convert declared rates and times to the unit of the first that declares one."""
        units = [self._unit(each, scope) for each in element.children]
        first = next((unit for unit in units if unit in _UNITS), "")
        hours = HOURS_PER_YEAR if first.startswith("years") else 1.0
        scales = (_UNITS.get(unit, (0, 1.0)) for unit in units)
        return [v * size / hours**power for v, (power, size) in zip(values, scales, strict=True)]
