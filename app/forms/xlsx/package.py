"""An .xlsx file as its parts. A part that is not changed is written back byte for byte."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Mapping
from xml.etree.ElementTree import Element, ParseError
from xml.sax.saxutils import escape

from defusedxml import ElementTree

MAX_PARTS = 200
MAX_UNPACKED_MB = 20
MAX_XML_MB = 2  # of one part; the largest of MLIT's is 0.16 MB
MAX_CELL_LENGTH = 32_767
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
WORKBOOK = "xl/workbook.xml"
# What a damaged or foreign file can raise while it is read.
UNREADABLE = (
    *(zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError),
    *(ValueError, LookupError, RuntimeError, OverflowError),
)

_NO_RELATIONSHIPS = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<Relationships xmlns='
    '"http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>'
)
_CELL = re.compile(r'<c (?=[^>]*?\br="([A-Z]+[0-9]+)")([^>]*?)(?:/>|>(.*?)</c>)', re.DOTALL)
_TYPE = re.compile(r'\s*\bt="[^"]*"')
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class WorkbookPackage:
    """The parts of a workbook, by name."""

    def __init__(self, parts: Mapping[str, bytes]) -> None:
        self.parts = dict(parts)

    @classmethod
    def unpack(cls, data: bytes) -> "WorkbookPackage":
        """Read a file's parts. Raise one of UNREADABLE if it is no workbook, or is too large."""
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            unpacked = sum(entry.file_size for entry in entries)
            if len(entries) > MAX_PARTS or unpacked > MAX_UNPACKED_MB * 2**20:
                raise ValueError
            if {e.compress_type for e in entries} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
                raise ValueError
            return cls({entry.filename: archive.read(entry) for entry in entries})

    def pack(self) -> bytes:
        """Return the file. Pictures are compressed already, so they are only stored."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, data in self.parts.items():
                method = zipfile.ZIP_STORED if "/media/" in name else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(name), data, method)
        return packed.getvalue()

    def text(self, part: str) -> str:
        """Return a part as text."""
        return self.parts[part].decode("utf-8")

    def tree(self, part: str) -> Element:
        """Return a part as parsed XML."""
        if len(self.parts[part]) > MAX_XML_MB * 2**20:
            raise ValueError
        return ElementTree.fromstring(self.parts[part], forbid_dtd=True)

    def insert(self, part: str, xml: str, before: str = "</") -> None:
        """Insert XML before the last `before`, which by default is the part's closing tag."""
        text = self.text(part)
        if before == "</" and (root := re.search(r"<([\w:]+)[^<>]*(/>)\s*$", text)):
            text = f"{text[: root.start(2)]}></{root[1]}>"  # an empty root has no closing tag
        at = text.rindex(before)
        self.parts[part] = (text[:at] + xml + text[at:]).encode("utf-8")

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the part of each of a part's relationships, by id."""
        if (name := _relationships_of(part)) not in self.parts:
            return {}
        folder = posixpath.dirname(part)
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in self.tree(name)
        }

    def first_related(self, part: str, kind: str) -> str | None:
        """Return the first part of a kind that a part refers to."""
        return next((name for each, name in self.related(part).values() if each == kind), None)

    def relate(self, part: str, kind: str, target: str) -> str:
        """Add a relationship from one part to another, and return its id."""
        taken = self.related(part)
        new = next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        self.parts.setdefault(name := _relationships_of(part), _NO_RELATIONSHIPS.encode())
        path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        self.insert(
            name, f'<Relationship Id="{new}" Type="{RELATIONSHIPS}/{kind}" Target="{path}"/>'
        )
        return new

    def new_name(self, pattern: str) -> str:
        """Return the first free name of a part, with a number in place of {}."""
        names = (pattern.format(n) for n in range(1, len(self.parts) + 2))
        return next(name for name in names if name not in self.parts)

    def sheets(self) -> dict[str, str]:
        """Return each sheet's part, by the sheet's name."""
        related = self.related(WORKBOOK)
        return {
            sheet.attrib["name"]: related[sheet.attrib[f"{{{RELATIONSHIPS}}}id"]][1]
            for sheet in self.tree(WORKBOOK).iter(f"{MAIN}sheet")
        }

    def cells(self, part: str) -> dict[str, str]:
        """Return the text of every cell that a sheet lists, even of an empty one."""
        strings = self.first_related(WORKBOOK, "sharedStrings")
        shared = [_string(item) for item in self.tree(strings)] if strings else []
        found = {}
        for cell in self.tree(part).iter(f"{MAIN}c"):
            value, inline = cell.findtext(f"{MAIN}v") or "", cell.find(f"{MAIN}is")
            value = shared[int(value)] if value and cell.get("t") == "s" else value
            found[cell.get("r", "")] = value if inline is None else _string(inline)
        return found

    def write_cells(self, part: str, values: Mapping[str, str | float | None]) -> None:
        """Write values into cells that the sheet lists, and keep their styles.

        A cell with a formula keeps it, and takes the value as the formula's stored result.
        Raise KeyError if a cell is not there.
        """
        left = dict(values)

        def written(cell: re.Match[str]) -> str:
            return _cell(cell[2], cell[3] or "", left.pop(cell[1])) if cell[1] in left else cell[0]

        self.parts[part] = _CELL.sub(written, self.text(part)).encode("utf-8")
        if left:
            raise KeyError(next(iter(left)))

    def links_to(self, part: str, sheet: str) -> dict[str, str]:
        """Return the cells that only repeat a cell of another sheet, each with that cell."""
        cells = self.tree(part).iter(f"{MAIN}c")
        formulas = {cell.get("r", ""): cell.findtext(f"{MAIN}f") or "" for cell in cells}
        start = f"'{sheet}'!"
        return {c: f.removeprefix(start) for c, f in formulas.items() if f.startswith(start)}


def _relationships_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return f"{folder}/_rels/{name}.rels"


def _string(item: Element) -> str:
    """Return a string's text, without the reading (furigana) that Excel keeps beside it."""
    return "".join(
        t.text or "" for t in item.findall(f"{MAIN}t") + item.findall(f"{MAIN}r/{MAIN}t")
    )


def _cell(attributes: str, old: str, value: str | float | None) -> str:
    start = f"<c {_TYPE.sub('', attributes).strip()}"
    formula = old.partition("</f>")[0] + "</f>" if "</f>" in old else ""
    if value is None:
        return f"{start}>{formula}</c>"
    if not isinstance(value, str):
        return f"{start}>{formula}<v>{value}</v></c>"
    # Excel would read _x0041_ as the letter A.
    text = escape(_NOT_XML.sub("", value)[:MAX_CELL_LENGTH])
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
    if formula:
        return f'{start} t="str">{formula}<v>{text}</v></c>'
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
