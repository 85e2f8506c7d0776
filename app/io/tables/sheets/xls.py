"""Excel 97-2003's xls."""

import io
from itertools import count

import xlrd

from spansage.io.tables.header import Merge
from spansage.io.tables.raw import Sheet
from spansage.io.tables.sheets.formats import format_code, number_formatter
from spansage.io.tables.sheets.grid import ERROR_VALUES, SheetGrid


class XlsBook:
    """A workbook in the xls format."""

    def __init__(self, data: bytes) -> None:
        try:
            self.book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except Exception as error:  # xlrd lets errors of any kind out of a damaged file
            raise ValueError from error
        self.sheets = [Sheet(sheet.name, not sheet.visibility) for sheet in self.book.sheets()]

    def grid(self, name: str) -> SheetGrid:
        """Return the cells of a sheet."""
        sheet, grid = self.book.sheet_by_name(name), SheetGrid()
        custom = {number: entry.format_str for number, entry in self.book.format_map.items()}
        codes = [format_code(style.format_key, custom) for style in self.book.xf_list]
        formatters = [number_formatter(code, bool(self.book.datemode)) for code in codes]
        for row in range(sheet.nrows):
            for column, kind, value in zip(count(), sheet.row_types(row), sheet.row_values(row)):
                if kind == xlrd.XL_CELL_TEXT:
                    grid.add(row, column, value)
                elif kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    grid.add(
                        row, column, formatters[sheet.cell_xf_index(row, column)](float(value))
                    )
                elif kind == xlrd.XL_CELL_BOOLEAN:
                    grid.add(row, column, "true" if value else "false")
                elif kind == xlrd.XL_CELL_ERROR:
                    grid.add_error(row, column, ERROR_VALUES.get(value, ""))
        grid.merges = [Merge(*limits) for limits in sheet.merged_cells]
        grid.hidden_rows = [range(n, n + 1) for n, i in sheet.rowinfo_map.items() if i.hidden]
        grid.hidden_columns = [range(n, n + 1) for n, i in sheet.colinfo_map.items() if i.hidden]
        for (row, column), note in sheet.cell_note_map.items():
            grid.add_comment(row, column, note.text)
        return grid
