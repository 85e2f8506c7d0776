"""Reading the fault trees of an Open-PSA file. Unsupported elements are refused."""

from dataclasses import dataclass

from spansage.engine.errors import Place, quote
from spansage.engine.text import Text
from spansage.numerics.planning.trees.tree import Gate, GateKind
from spansage.solvers.planning.fault_tree.open_psa.elements import XmlElement, parse_elements
from spansage.solvers.planning.fault_tree.open_psa.expressions import (
    HOURS_PER_YEAR,
    ExpressionEvaluator,
)
from spansage.solvers.planning.fault_tree.open_psa.names import (
    Namespace,
    Scope,
    collect_definitions,
)
from spansage.solvers.planning.fault_tree.parsed_tree import ParsedTree

_REFERENCES = ("gate", "basic-event", "house-event", "event")
_KINDS: dict[str, GateKind] = {"and": "and", "or": "or", "not": "not", "xor": "xor"}
_NEGATED: dict[str, GateKind] = {"nand": "and", "nor": "or", "iff": "xor"}
_FORMULAS = (*_KINDS, *_NEGATED, "atleast", "cardinality", "imply")

_ONE_YEAR = Text(
    "The tree uses a mission time, which Open-PSA files do not hold. One year (8,760 h) was taken; "
    "a fault_tree study can give another as mission_time.",
    "ツリーは使命時間を参照していますが、Open-PSAファイルにはその値がありません。1年（8,760時間）"
    "としました。fault_treeではmission_timeで変更できます。",
)
_MEANS = Text(
    "The tree gives some values as distributions. Only their means were used.",
    "確率分布で与えられた値には平均値を用いました。ばらつきは考慮していません。",
)


def parse_open_psa(text: str, file: str, mission_hours: float | None = None) -> ParsedTree:
    """Read a tree, with its probabilities at the mission time. That is one year by default."""
    events, parameters = collect_definitions(parse_elements(text, file))
    evaluator = ExpressionEvaluator(parameters, mission_hours or HOURS_PER_YEAR)
    tree = ParsedTree(Place(file))
    for definition in events.by_path.values():
        name, element = events.label(definition), definition.element
        if element.tag == "define-gate":
            _Gates(tree, events, definition.scope).add(name, element.content, element.place)
        elif element.children:
            tree.probabilities[name] = evaluator.value(element.content, definition.scope)
            tree.places[name] = element.place
            if not 0 <= tree.probabilities[name] <= 1:
                raise element.error(
                    f"{quote(name)} has a probability outside 0 to 1",
                    f"{quote(name)} の確率が0〜1の範囲外です",
                )
    if evaluator.used_mission_time:
        tree.mission_hours = evaluator.mission_hours
        tree.warnings += [_ONE_YEAR] * (mission_hours is None)
    tree.warnings += [_MEANS] * evaluator.used_means
    return tree


@dataclass(frozen=True)
class _Gates:
    """Adds the formulas of one container to the tree."""

    tree: ParsedTree
    events: Namespace
    scope: Scope

    def add(self, name: str, formula: XmlElement, place: Place) -> str:
        """Add a gate. A formula within a formula becomes a gate of its own."""
        if name in self.tree.places:
            raise formula.error(
                f"repeats the name {quote(name)}", f"名前 {quote(name)} が重複しています"
            )
        self.tree.places[name] = place
        if formula.tag in (*_REFERENCES, "constant"):
            self.tree.gates[name] = Gate("or", (self._input(f"{name}/1", formula),))
        else:
            inputs = (
                self._input(f"{name}/{n}", each) for n, each in enumerate(formula.children, 1)
            )
            self.tree.gates[name] = self._gate(name, formula, tuple(inputs))
        return name

    def _input(self, name: str, element: XmlElement) -> str:
        if element.tag in _REFERENCES:
            found = self.events.find(element, self.scope)
            return self.events.label(found) if found else element.attribute("name")
        if element.tag != "constant":
            return self.add(name, element, element.place)
        if element.number("value") not in (0, 1):
            raise element.error("must be true or false", "true か false を指定してください")
        self.tree.probabilities[name], self.tree.places[name] = (
            element.number("value"),
            element.place,
        )
        return name

    def _gate(self, name: str, formula: XmlElement, inputs: tuple[str, ...]) -> Gate:
        def inner(suffix: str, gate: Gate) -> str:
            key = f"{name}/{suffix}"
            self.tree.gates[key], self.tree.places[key] = gate, formula.place
            return key

        if formula.tag in ("imply", "iff") and len(inputs) != 2:
            raise formula.error(
                f"takes two inputs, and has {len(inputs)}",
                f"入力は2個としてください（現在は{len(inputs)}個）",
            )
        if formula.tag in _KINDS:
            return Gate(_KINDS[formula.tag], inputs)
        if formula.tag in _NEGATED:
            return Gate("not", (inner("0", Gate(_NEGATED[formula.tag], inputs)),))
        if formula.tag == "imply":
            return Gate("or", (inner("0", Gate("not", inputs[:1])), inputs[1]))
        if formula.tag == "atleast":
            return Gate("at_least", inputs, _count(formula, "min"))
        if formula.tag != "cardinality":
            raise formula.error(
                f"is not supported; use {', '.join(_FORMULAS)}",
                f"この要素には対応していません。使える要素：{'、'.join(_FORMULAS)}",
            )
        low, high = _count(formula, "min"), _count(formula, "max")
        if not 0 <= low <= high or (low == 0 and high >= len(inputs)):
            raise formula.error(
                "needs a min and a max that some counts meet and others do not",
                "min と max は、条件を満たす個数と満たさない個数の両方があるように指定してください",
            )
        limits = [inner("min", Gate("at_least", inputs, low))] if low else []
        if high < len(inputs):
            too_many = inner("over", Gate("at_least", inputs, high + 1))
            limits.append(inner("max", Gate("not", (too_many,))))
        return Gate("and", tuple(limits))


def _count(formula: XmlElement, key: str) -> int:
    if not (number := formula.number(key)).is_integer():
        raise formula.error(
            f"needs a whole number as its {key}", f"{key} には整数を指定してください"
        )
    return int(number)
