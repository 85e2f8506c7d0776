"""A synthetic blank workbook with the cells of MLIT's, and sources to fill it from."""

import io
import warnings

import openpyxl
import xlsxwriter
from PIL import Image

from spansage import load_kb
from spansage.consultation.identity import BridgeIdentity
from spansage.forms.mlit import cells
from spansage.forms.sources import FormSource
from support.whole_bridges import judged


def write_blank(path, entries=None):
    """`entries` maps (sheet, cell) to a text that replaces the blank form's."""
    with xlsxwriter.Workbook(path) as book:
        unlocked = book.add_format({"locked": False})
        for name, inputs in cells.input_cells().items():
            sheet = book.add_worksheet(name)
            for cell in inputs:
                sheet.write_blank(cell, None, unlocked)
            changed = {cell: text for (of, cell), text in (entries or {}).items() if of == name}
            for cell, text in (cells.HEADINGS[name] | changed).items():
                sheet.write_string(cell, text)
            if name == cells.FORM_3:
                sheet.write_formula("S4", "='様式-1'!AS5")
        book.add_worksheet("付表-1-1").write_column("F98", ["11-重力式橋台", "13-逆Ｔ式橋台"])
    return path


def jpeg(colour="grey", size=(40, 30)):
    Image.new("RGB", size, colour).save(data := io.BytesIO(), "JPEG")
    return data.getvalue()


def source_of(case, identity=None, **more):
    identity = BridgeIdentity(**{"name": "北橋", **(identity or {})})
    return FormSource(identity, result=judged(case), kb=load_kb("road_bridge"), **more)


def read_back(data, **options):
    with warnings.catch_warnings(action="ignore"):  # of the extensions that openpyxl drops
        return openpyxl.load_workbook(io.BytesIO(data), **options)


def texts_of(book):
    return [cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]
