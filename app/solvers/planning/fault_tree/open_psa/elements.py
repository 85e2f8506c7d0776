"""Open-PSA XML as elements that know their lines."""

from dataclasses import dataclass, field
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Text

_MAX_DEPTH = 100
_REMARKS = ("label", "attributes")


@dataclass
class XmlElement:
    """An XML element with its place in the file."""

    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["XmlElement"] = field(default_factory=list)

    def error(self, en: str, ja: str) -> InputError:
        """Return an InputError about this element."""
        return InputError(Text(f"<{self.tag}> {en}", f"<{self.tag}>：{ja}"), self.place)

    def attribute(self, key: str) -> str:
        """Return a required attribute."""
        if not self.attributes.get(key, "").strip():
            raise self.error(f"needs a {key}", f"属性 {key} が必要です")
        return self.attributes[key].strip()

    def number(self, key: str) -> float:
        """Return a required attribute as a number; true is 1 and false is 0."""
        text = self.attribute(key)
        try:
            return float({"true": "1", "false": "0"}.get(text, text))
        except ValueError:
            raise self.error(
                f"has the {key} {quote(text)}, which is not a number",
                f"{key} の値 {quote(text)} は数値ではありません",
            ) from None

    @property
    def content(self) -> "XmlElement":
        """The only child of the element."""
        if len(self.children) != 1:
            raise self.error(
                f"must hold one formula or value, and holds {len(self.children)}",
                f"式または値を1つだけ含めてください（現在は{len(self.children)}個）",
            )
        return self.children[0]


class _Handler(ContentHandler):
    """Builds elements that know their lines."""

    def __init__(self, file: str, parser: Any) -> None:
        super().__init__()
        self.file, self.parser = file, parser
        self.open = [XmlElement("", {}, Place(file))]

    @property
    def place(self) -> Place:
        return Place(self.file, self.parser.getLineNumber())

    def startElement(self, name: str, attrs: Any) -> None:
        element = XmlElement(name, dict(attrs), self.place)
        if len(self.open) > _MAX_DEPTH:
            raise element.error(
                f"is nested deeper than {_MAX_DEPTH} levels",
                f"入れ子が{_MAX_DEPTH}階層を超えています",
            )
        if name not in _REMARKS:
            self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()


def parse_elements(text: str, file: str) -> XmlElement:
    """Return the root element of an Open-PSA file."""
    parser = create_parser()
    parser.setContentHandler(handler := _Handler(file, parser))
    try:
        parser.feed(text.lstrip())
        parser.close()
    except DefusedXmlException:
        message = Text(
            "XML entities and external references are not allowed; remove the <!DOCTYPE …>",
            "XML の実体宣言と外部参照は使えません。<!DOCTYPE …> を削除してください",
        )
        raise InputError(message, handler.place) from None
    except SAXParseException as error:
        message = Text(
            f"this is not valid XML ({error.getMessage()})",
            f"XML の形式が正しくありません（{error.getMessage()}）",
        )
        raise InputError(message, Place(file, error.getLineNumber())) from None
    roots = handler.open[0].children
    if [root.tag for root in roots] != ["opsa-mef"]:
        message = Text(
            "this is not Open-PSA XML, which begins with <opsa-mef>",
            "Open-PSA の XML ではありません。<opsa-mef> で始まる必要があります",
        )
        raise InputError(message, Place(file, 1))
    return roots[0]
