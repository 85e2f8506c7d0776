"""Open-PSA XML as elements that know their lines."""

from dataclasses import dataclass, field
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from spansage.engine.errors import InputError, Place, quote

_MAX_DEPTH = 100
_REMARKS = ("label", "attributes")


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["Element"] = field(default_factory=list)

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
    def content(self) -> "Element":
        if len(self.children) != 1:
            raise self.error(f"must hold one formula or value, and holds {len(self.children)}")
        return self.children[0]


class _Handler(ContentHandler):
    """Builds elements that know their lines."""

    def __init__(self, file: str, parser: Any) -> None:
        super().__init__()
        self.file, self.parser = file, parser
        self.open = [Element("", {}, Place(file))]

    @property
    def place(self) -> Place:
        return Place(self.file, self.parser.getLineNumber())

    def startElement(self, name: str, attrs: Any) -> None:
        element = Element(name, dict(attrs), self.place)
        if len(self.open) > _MAX_DEPTH:
            raise element.error(f"is nested deeper than {_MAX_DEPTH} levels")
        if name not in _REMARKS:
            self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()


def parse_elements(text: str, file: str) -> Element:
    """Return the root element of an Open-PSA file."""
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
