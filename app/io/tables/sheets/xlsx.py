"""Excel's xlsx and xlsm. Libraries drop error cells or formats, or fill in every empty cell."""

import posixpath
import re
from functools import cache, cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring
from xlsxwriter.utility import xl_cell_to_rowcol

from spansage.io.tables.header import Merge
from spansage.io.tables.markup import local_name, walk
from spansage.io.tables.raw import Sheet
from spansage.io.tables.sheets.formats import NumberFormatter, format_code, number_formatter, plain
from spansage.io.tables.sheets.grid import NO_VALUE, SheetGrid

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")


class _Link(NamedTuple):
    kind: str
    part: str


def links_of(archive: ZipFile, part: str) -> dict[str, _Link]:
    """Return the parts of the package that this part refers to, by id."""
    folder, name = posixpath.split(part)
    if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) not in archive.NameToInfo:
        return {}
    return {
        link.get("Id"): _Link(
            link.get("Type", "").rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
        )
        for link in fromstring(archive.read(listing))
    }


def linked_parts(archive: ZipFile, part: str, kind: str) -> list[str]:
    """Return the parts of one kind that this part refers to."""
    links = links_of(archive, part).values()
    return [link.part for link in links if link.kind == kind and link.part in archive.NameToInfo]


def add_text_boxes(grid: SheetGrid, archive: ZipFile, part: str) -> None:
    """Keep the text of each shape on a sheet as a comment on the cell under its corner."""
    for drawing in linked_parts(archive, part, "drawing"):
        for anchor in fromstring(archive.read(drawing)):
            row, column = (int(anchor.findtext(f"{{*}}from/{{*}}{a}", "0")) for a in ("row", "col"))
            grid.add_comment(row, column, "".join(t.text or "" for t in anchor.iterfind(".//{*}t")))


class XlsxBook:
    """A workbook in the xlsx format."""

    def __init__(self, archive: ZipFile, part: str) -> None:
        self.archive, self.part = archive, part
        root, links = fromstring(archive.read(part)), links_of(archive, part)
        self.from_1904 = any(p.get("date1904") in _TRUE for p in root.iterfind("{*}workbookPr"))
        # Programs that cannot calculate save 0 for each formula, and ask Excel to do it.
        self.is_uncalculated = any(
            settings.get("fullCalcOnLoad") in _TRUE for settings in root.iterfind("{*}calcPr")
        )
        self.sheets: list[Sheet] = []
        self.parts: dict[str, str] = {}
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            for link in (links.get(value) for key, value in sheet.items() if key.endswith("}id")):
                if link and link.kind == "worksheet":
                    name = sheet.get("name", "")
                    self.sheets.append(Sheet(name, sheet.get("state", "visible") == "visible"))
                    self.parts[name] = link.part

    @cached_property
    def _strings(self) -> list[str]:
        strings = []
        for part in linked_parts(self.archive, self.part, "sharedStrings"):
            with self.archive.open(part) as stream:
                for _, node in walk(stream):
                    if node.tag.endswith("}si"):
                        strings.append(_text(node))
                        node.clear()
        return strings

    @cached_property
    def _formatters(self) -> dict[str | None, NumberFormatter]:
        """The number formatter of each cell style."""
        formatters: dict[str | None, NumberFormatter] = {}
        for part in linked_parts(self.archive, self.part, "styles"):
            styles = fromstring(self.archive.read(part))
            custom = {
                int(entry.get("numFmtId")): entry.get("formatCode")
                for entry in styles.iterfind("{*}numFmts/{*}numFmt")
            }
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                code = format_code(int(style.get("numFmtId", 0)), custom)
                formatters[str(number)] = number_formatter(code, self.from_1904)
        return formatters | {None: formatters.get("0", plain)}

    def grid(self, name: str) -> SheetGrid:
        """Return the cells of a sheet."""
        grid, part, row = SheetGrid(), self.parts[name], -1
        with self.archive.open(part) as stream:
            for _, node in walk(stream):
                if not (tag := node.tag).endswith(("row", "col", "mergeCell")):
                    continue
                if (kind := local_name(tag)) == "row" and (len(node) or node.attrib):
                    row = int(node.get("r") or row + 2) - 1
                    self._add_row(grid, row, node)
                    node.clear()
                elif kind == "row":
                    row += 1
                elif kind == "col" and node.get("hidden") in _TRUE:
                    first, last = int(node.attrib["min"]), int(node.attrib["max"])
                    grid.hidden_columns.append(range(first - 1, last))
                elif kind == "mergeCell":
                    grid.merges.append(_range(node.attrib["ref"]))
        for comments in linked_parts(self.archive, part, "comments"):
            for comment in fromstring(self.archive.read(comments)).iterfind(".//{*}comment"):
                at = _range(comment.get("ref"))
                grid.add_comment(at.top, at.left, "".join(map(_text, comment)))
        add_text_boxes(grid, self.archive, part)
        return grid

    def _add_row(self, grid: SheetGrid, row: int, node: Element) -> None:
        if node.get("hidden") in _TRUE:
            grid.hidden_rows.append(range(row, row + 1))
        space = node.tag.removesuffix("row")
        value_tag, formula_tag, column = f"{space}v", f"{space}f", -1
        strings, formatters = self._strings, self._formatters
        for cell in node:
            name = cell.get("r")
            column = _column(name.rstrip("0123456789")) if name else column + 1
            kind, value = cell.get("t", "n"), cell.findtext(value_tag)
            if kind == "inlineStr":
                grid.add(row, column, "".join(map(_text, cell)) or value or "")
            elif cell.find(formula_tag) is not None and self._is_unsaved(kind, value):
                grid.add_error(row, column, NO_VALUE)
            elif kind == "e":
                grid.add_error(row, column, value or "")
            elif not value:
                continue
            elif kind == "n":
                grid.add(row, column, formatters.get(cell.get("s"), plain)(float(value)))
            elif kind == "s":
                grid.add(row, column, strings[int(value)])
            elif kind == "b":
                grid.add(row, column, "true" if value in _TRUE else "false")
            else:
                grid.add(row, column, value.replace("T", " ").rstrip("Z") if kind == "d" else value)

    def _is_unsaved(self, kind: str, value: str | None) -> bool:
        if value is None or (value == "" and kind != "str"):
            return True
        return self.is_uncalculated and value in ("", "0") and kind != "b"


@cache
def _column(letters: str) -> int:
    return _range(f"{letters}1").left


def _range(reference: str) -> Merge:
    corners = re.findall(r"[A-Z]{1,3}\d+", reference.upper().replace("$", ""))
    (top, left), (bottom, right) = map(xl_cell_to_rowcol, (corners[0], corners[-1]))
    return Merge(top, bottom + 1, left, right + 1)


def _text(node: Element) -> str:
    """A string's runs, without the reading (furigana) that Japanese Excel keeps beside them."""
    text = "".join(
        part.text or ""
        for child in node
        for part in (child if child.tag.endswith("}r") else [child])
        if part.tag.endswith("}t")
    )
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
