"""The fault trees of the Open-PSA Model Exchange Format. What it cannot honour, it refuses."""

import math
from dataclasses import dataclass, field
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from spansage.engine.errors import InputError, Place, quote
from spansage.numerics.planning.trees.tree import Gate, GateKind
from spansage.solvers.planning.trees.written import WrittenTree

_MOST_DEPTH = 100
_CONTAINERS = ("opsa-mef", "define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
_REMARKS = ("label", "attributes")
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_KINDS: dict[str, GateKind] = {
    "and": "and",
    "or": "or",
    "not": "not",
    "xor": "xor",
    "atleast": "at_least",
}
_NEGATED: dict[str, GateKind] = {"nand": "and", "nor": "or"}


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["_Element"] = field(default_factory=list)

    def error(self, message: str) -> InputError:
        return InputError(f"<{self.tag}> {message}", self.place)

    def attribute(self, key: str) -> str:
        if not self.attributes.get(key, "").strip():
            raise self.error(f"needs a {key}")
        return self.attributes[key].strip()

    def number(self, key: str) -> float:
        text = self.attribute(key)
        try:
            return float({"true": "1", "false": "0"}.get(text, text))
        except ValueError:
            raise self.error(f"has the {key} {quote(text)}, which is not a number") from None

    @property
    def content(self) -> "_Element":
        if len(self.children) != 1:
            raise self.error(f"must hold one formula or value, and holds {len(self.children)}")
        return self.children[0]


class _Handler(ContentHandler):
    """Builds elements that know their lines."""

    def __init__(self, file: str, parser: Any) -> None:
        super().__init__()
        self.file, self.parser = file, parser
        self.open = [_Element("", {}, Place(file))]

    @property
    def place(self) -> Place:
        return Place(self.file, self.parser.getLineNumber())

    def startElement(self, name: str, attrs: Any) -> None:
        element = _Element(name, dict(attrs), self.place)
        if len(self.open) > _MOST_DEPTH:
            raise element.error(f"is nested deeper than {_MOST_DEPTH} levels")
        if name not in _REMARKS:
            self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()


def _parse(text: str, file: str) -> _Element:
    parser = create_parser()
    parser.setContentHandler(handler := _Handler(file, parser))
    try:
        parser.feed(text.lstrip())
        parser.close()
    except DefusedXmlException:
        message = "XML entities and external references are not allowed; remove the <!DOCTYPE …>"
        raise InputError(message, handler.place) from None
    except SAXParseException as error:
        message = f"this is not valid XML ({error.getMessage()})"
        raise InputError(message, Place(file, error.getLineNumber())) from None
    roots = handler.open[0].children
    if [root.tag for root in roots] != ["opsa-mef"]:
        raise InputError("this is not Open-PSA XML, which begins with <opsa-mef>", Place(file, 1))
    return roots[0]


def parse_open_psa(text: str, file: str) -> WrittenTree:
    definitions: dict[tuple[bool, str], _Element] = {}
    _collect(_parse(text, file), definitions)
    parameters = {name: each for (is_parameter, name), each in definitions.items() if is_parameter}
    tree = WrittenTree(Place(file))
    for (_, name), element in definitions.items():
        if element.tag == "define-gate":
            _add_gate(tree, name, element.content, element.place)
        elif element.tag != "define-parameter" and element.children:
            tree.chances[name] = _value(element.content, parameters)
            tree.places[name] = element.place
            if not 0 <= tree.chances[name] <= 1:
                raise element.error(f"{quote(name)} has a probability outside 0 to 1")
    return tree


def _collect(container: _Element, definitions: dict[tuple[bool, str], _Element]) -> None:
    for element in container.children:
        if element.tag in _CONTAINERS:
            _collect(element, definitions)
        elif element.tag not in _DEFINITIONS:
            raise element.error("is not supported, and leaving it out could change the result")
        else:
            key = (element.tag == "define-parameter", element.attribute("name"))
            if (first := definitions.setdefault(key, element)) is not element:
                raise element.error(f"repeats {quote(key[1])} from line {first.place.line}")


def _add_gate(tree: WrittenTree, name: str, formula: _Element, place: Place) -> str:
    """A formula within a formula becomes a gate of its own."""
    if name in tree.places:
        raise formula.error(f"repeats the name {quote(name)}")
    tree.places[name] = place
    inputs = tuple(
        each.attribute("name")
        if each.tag in _REFERENCES
        else _add_gate(tree, f"{name}/{number}", each, each.place)
        for number, each in enumerate(formula.children, 1)
    )
    if formula.tag in _REFERENCES:
        tree.gates[name] = Gate("or", (formula.attribute("name"),))
    elif formula.tag in _NEGATED:
        inner = f"{name}/0"
        tree.gates[inner], tree.places[inner] = Gate(_NEGATED[formula.tag], inputs), place
        tree.gates[name] = Gate("not", (inner,))
    elif formula.tag in _KINDS:
        least = formula.number("min") if formula.tag == "atleast" else 0.0
        if not least.is_integer():
            raise formula.error("needs a whole number as its min")
        tree.gates[name] = Gate(_KINDS[formula.tag], inputs, int(least))
    else:
        raise formula.error(f"is not supported; use {', '.join([*_KINDS, *_NEGATED])}")
    return name


def _value(element: _Element, parameters: dict[str, _Element]) -> float:
    """A number, a parameter that is a number, or 1 - exp(-rate × time) of two such."""
    if element.tag == "exponential" and len(element.children) == 2:
        rate, time = (_constant(each, parameters) for each in element.children)
        return -math.expm1(-rate * time) if min(rate, time) >= 0 else math.nan
    return _constant(element, parameters)


def _constant(element: _Element, parameters: dict[str, _Element]) -> float:
    if element.tag == "parameter":
        if (name := element.attribute("name")) not in parameters:
            raise element.error(f"{quote(name)} is not defined")
        element = parameters[name].content
    if element.tag not in ("float", "int", "bool", "constant"):
        raise element.error('is not supported here; give a number, as <float value="0.01"/>')
    return element.number("value")
