"""Small workbooks in each format.

Each sheet is {first cell or merged range: row}. A cell may be (value, number format), or REF.
A sheet whose name starts with "_" is hidden.
"""

import io
import zipfile
from struct import pack
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt
from xlsxwriter.utility import xl_cell_to_rowcol

REF = "#REF!"


def _cells(rows):
    for place, cells in rows.items():
        row, first = xl_cell_to_rowcol(place.partition(":")[0])
        for column, cell in enumerate(cells, first):
            if cell is not None:
                yield row, column, *(cell if isinstance(cell, tuple) else (cell, "General"))


def _merges(rows):
    for place in rows:
        if ":" in place:
            (top, left), (bottom, right) = map(xl_cell_to_rowcol, place.split(":"))
            yield top, bottom, left, right


def _zipped(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(*, from_1904=False, finish=None, **sheets):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"date_1904": from_1904}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.hide() if name.startswith("_") else sheet.activate()
            for top, bottom, left, right in _merges(rows):
                sheet.merge_range(top, left, bottom, right, "")
            for row, column, value, shown in _cells(rows):
                if value == REF:
                    sheet.write_formula(row, column, "=1/0", None, REF)
                else:
                    sheet.write(row, column, value, book.add_format({"num_format": shown}))
            if finish:
                finish(sheet)
    return packed.getvalue()


def xls(*, from_1904=False, **sheets):
    book, packed = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name.startswith("_"))
        for limits in _merges(rows):
            sheet.merge(*limits)
        for row, column, value, shown in _cells(rows):
            if value == REF:
                sheet.row(row).set_cell_error(column, REF)
            else:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=shown))
    book.save(packed)
    return packed.getvalue()


def _record(kind, data=b""):
    def seven_bits(number):
        return bytes([number] if number < 128 else [number & 127 | 128, number >> 7])

    return seven_bits(kind) + seven_bits(len(data)) + data


def _wide(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def _links(links):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    each = (f'<Relationship Id="{i}" Type="{kinds}/{k}" Target="{t}"/>' for i, k, t in links)
    return f"<Relationships>{''.join(each)}</Relationships>"


def _binary_sheet(rows, codes):
    records = [_record(129), _record(148, pack("<4i", 0, 99, 0, 99)), _record(145)]
    for row, column, value, shown in sorted(_cells(rows)):
        records.append(_record(0, pack("<i", row) + bytes(13)))
        cell = pack("<2i", column, codes.index(shown))
        if value == REF:
            records.append(_record(3, cell + b"\x17"))
        elif isinstance(value, str):
            records.append(_record(6, cell + _wide(value)))
        elif isinstance(value, int):
            records.append(_record(2, cell + pack("<i", value << 2 | 2)))
        else:
            records.append(_record(5, cell + pack("<d", value)))
    merges = [_record(176, pack("<4i", *limits)) for limits in _merges(rows)]
    return b"".join([*records, _record(146), *merges, _record(130)])


def xlsb(*, from_1904=False, **sheets):
    codes = sorted({cell[3] for rows in sheets.values() for cell in _cells(rows)})
    styles = [
        _record(615, pack("<I", len(codes))),
        *(_record(44, pack("<H", 164 + n) + _wide(code)) for n, code in enumerate(codes)),
        _record(617, pack("<I", len(codes))),
        *(_record(47, pack("<2H", 0, 164 + n) + bytes(12)) for n in range(len(codes))),
    ]
    listing = [
        _record(156, pack("<2I", name.startswith("_"), n + 1) + _wide(f"r{n}") + _wide(name))
        for n, name in enumerate(sheets)
    ]
    settings = _record(153, pack("<3I", from_1904, 0, 0))
    links = [(f"r{n}", "worksheet", f"worksheets/{n}.bin") for n in range(len(sheets))]
    return _zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": _links([("r", "officeDocument", "xl/workbook.bin")]),
            "xl/workbook.bin": b"".join([settings, *listing, _record(144), _record(132)]),
            "xl/_rels/workbook.bin.rels": _links([*links, ("s", "styles", "styles.bin")]),
            "xl/styles.bin": b"".join(styles),
            **{
                f"xl/worksheets/{n}.bin": _binary_sheet(rows, codes)
                for n, rows in enumerate(sheets.values())
            },
        }
    )


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = (
        f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="h">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return _zipped({"mimetype": kind, "content.xml": content})


def ods(**sheets):
    """Every cell but REF is text."""
    tables = ""
    for name, rows in sheets.items():
        cells = {(row, column): value for row, column, value, _ in _cells(rows)}
        spans = {
            (top, left): f'table:number-rows-spanned="{bottom - top + 1}" '
            f'table:number-columns-spanned="{right - left + 1}"'
            for top, bottom, left, right in _merges(rows)
        }
        tables += f'<table:table table:name="{name}" table:style-name="{"h" * (name[0] == "_")}">'
        for row in range(max(cells)[0] + 1):
            tables += "<table:table-row>"
            for column in range(12):
                value = str(cells.get((row, column), ""))
                formula = 'table:formula="of:=1/0"' * (value == REF)
                tables += f"<table:table-cell {spans.get((row, column), '')} {formula}>"
                tables += f"<text:p>{escape(value)}</text:p></table:table-cell>"
            tables += "</table:table-row>"
        tables += "</table:table>"
    return ods_of(tables)
