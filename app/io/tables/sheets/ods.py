"""OpenDocument's ods, as LibreOffice saves it."""

import re
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from spansage.io.tables.header import Merge
from spansage.io.tables.markup import local_name, walk
from spansage.io.tables.raw import Sheet
from spansage.io.tables.sheets.formats import number_formatter, plain
from spansage.io.tables.sheets.grid import MAX_CELLS, NO_VALUE, SheetGrid, TooManyCells

_TABLE, _OFFICE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_SHOWN_NUMBER = re.compile(r"(\D*)(\d(?:[\d.,/ \xa0-]*\d)?(?:E[-+]\d+)?)(\D.*)?")


class OdsBook:
    """A workbook in the ods format."""

    def __init__(self, archive: ZipFile) -> None:
        self.sheets: list[Sheet] = []
        self._grids: dict[str, SheetGrid] = {}
        hidden_styles, grid, row, column = set(), SheetGrid(), 0, 0
        with archive.open("content.xml") as stream:
            for _, node in walk(stream):
                is_hidden = node.get(f"{_TABLE}visibility", "visible") != "visible"
                if node.tag == f"{_TABLE}table-row":
                    rows = range(row, row := row + _count(node, "rows-repeated"))
                    grid.hidden_rows += [rows] * is_hidden
                    _add_rows(grid, rows, node)
                    node.clear()
                elif node.tag == f"{_TABLE}table-column":
                    columns = range(column, column := column + _count(node, "columns-repeated"))
                    grid.hidden_columns += [columns] * is_hidden
                elif node.tag == f"{_TABLE}table":
                    if name := node.get(f"{_TABLE}name"):
                        is_visible = node.get(f"{_TABLE}style-name") not in hidden_styles
                        self.sheets.append(Sheet(name, is_visible))
                        self._grids[name] = grid
                    grid, row, column = SheetGrid(), 0, 0
                elif node.tag == f"{_STYLE}style" and any(
                    settings.get(f"{_TABLE}display") == "false" for settings in node
                ):
                    hidden_styles.add(node.get(f"{_STYLE}name"))

    def grid(self, name: str) -> SheetGrid:
        """Return the cells of a sheet."""
        return self._grids[name]


def _count(node: Element, what: str) -> int:
    return int(node.get(f"{_TABLE}number-{what}", 1))


def _add_rows(grid: SheetGrid, rows: range, node: Element) -> None:
    column = 0
    for cell in node:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        for remark in (child for child in cell if local_name(child.tag) != "p"):
            grid.add_comment(rows[0], columns[0], " ".join(map(_text, remark.iterfind(".//{*}p"))))
        text, is_error = _value(cell)
        if not text.strip():
            continue
        if len(grid) + len(rows) * len(columns) > MAX_CELLS:
            raise TooManyCells
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        for top, left in product(rows, columns):
            (grid.add_error if is_error else grid.add)(top, left, text)
            if height * width > 1:
                grid.merges.append(Merge(top, top + height, left, left + width))


def _value(cell: Element) -> tuple[str, bool]:
    """A cell's text, and whether that stands for an error."""
    shown = "\n".join(map(_text, cell.iterfind("{*}p")))
    kind, is_formula = cell.get(f"{_OFFICE}value-type"), f"{_TABLE}formula" in cell.attrib
    if cell.get(f"{_CALC}value-type") == "error" or (is_formula and _ERROR.fullmatch(shown)):
        return shown or "#VALUE!", True
    if number := cell.get(f"{_OFFICE}value"):
        if kind == "percentage":
            return number_formatter("0%")(float(number)), False
        return (plain if kind == "currency" else number_formatter(_format_of(shown)))(
            float(number)
        ), False
    if kind in ("date", "boolean") and (value := cell.get(f"{_OFFICE}{kind}-value")):
        return value.replace("T", " "), False
    if is_formula and kind != "string" and cell.find("{*}p") is None:
        return NO_VALUE, True
    return cell.get(f"{_OFFICE}string-value") or shown, False


def _format_of(shown: str) -> str:
    """The Excel format that would show a number so."""
    if not (parts := _SHOWN_NUMBER.fullmatch(shown.replace('"', "″"))):
        return "General"
    is_padded = re.fullmatch(r"0[\d-]+|\d+-[\d-]+", parts[2])
    digits = re.sub(r"\d", "0", parts[2]) if is_padded else "General"
    return f'"{parts[1].rstrip(".,")}"{digits}"{parts[3] or ""}"'


def _text(node: Element) -> str:
    if local_name(node.tag) in ("s", "tab", "line-break"):
        return " "
    if local_name(node.tag) == "ruby-text":
        return ""
    return (node.text or "") + "".join(_text(child) + (child.tail or "") for child in node)
