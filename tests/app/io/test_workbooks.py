import io

import fastexcel
import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText

from spansage.engine.errors import InputError
from spansage.io.tables.reader import list_sheets, read_table, stream_table
from spansage.io.tables.sheets import table as sheet_table
from support import shared
from support.workbooks import REF, ods, ods_of, workbook, xls, xlsb

every_format = pytest.mark.parametrize("book", [workbook, xls, xlsb, ods])
excel_formats = pytest.mark.parametrize("book", [workbook, xls, xlsb])
SMALL = {"A1": ["id", "width"], "A2": ["a", 1], "A3": ["b", 2]}
MARCH_1973 = "1973-03-31 00:00:00"
SHOWN = [
    (0.6, "0%", "60%"),
    (0.605, "0%", "60.5%"),
    (5, '0"%"', "5%"),
    (12, "0000", "0012"),
    (12, r"00\-00", "00-12"),
    (12, '"B-"000', "B-012"),
    (0.125, '0.00" in"', "0.125 in"),
    (0.125, r"0.00\"", "0.125 in"),
    (0.3, r"0.0\ \c\m;[Red]\-0.0", "0.3 cm"),
    (0.3, '0.0"センチ"_ ', "0.3 cm"),
    (0.3, '0.0"㎝"', "0.3 cm"),
    (0.3, 'General" (cm)"', "0.3 cm"),
    (0.3, "0.0 [$cm]", "0.3 cm"),
    (12.5, '"L="0.0"m"', "12.5 m"),
    (12000, '0.0,"kN"', "12 kN"),
    (3, '[<1]0.0"cm";0"mm"', "3 mm"),
    (2, '0.0"以上"', "2以上"),
    (48, '"昭和"0"年"', "昭和48"),
    (1973, '0"年"', "1973"),
    (3, '0"径間"', "3"),
    (1200.5, '"¥"#,##0_);\\("¥"#,##0\\)', "1200.5"),
    (1200, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)', "1200"),
    (1.5e-7, "0.00E+00", "1.5e-07"),
    (26754, '[$-411]ggge"年"', MARCH_1973),
    (26754, r"[$-ja-JP-x-gannen]ge\.m\.d;@", MARCH_1973),
    (26754, "[$-F800]dddd, mmmm dd, yyyy", MARCH_1973),
    (26754.00001, "mm:ss.000", "1973-03-31 00:00:00.864"),
]


@excel_formats
def test_a_number_is_read_with_what_its_format_adds(read, book):
    rows = {f"A{n}": [code, (value, code)] for n, (value, code, _) in enumerate(SHOWN, 2)}
    table = read(book(a={"A1": ["code", "x"]} | rows))
    assert table.frame.rows() == [(code.strip().replace("㎝", "cm"), s) for _, code, s in SHOWN]


@pytest.mark.parametrize("number", [14, 22, 27, 28, 31, 36, 50, 55, 57, 58, 71])
def test_built_in_date_formats_give_dates(read, number):
    table = read(workbook(a={"A1": ["id", "built"], "A2": ["a", (26754, number)]}))
    assert table.years("built").tolist() == [1973]


@excel_formats
def test_dates_may_count_from_1904(read, book):
    rows = {"A1": ["id", "built"], "A2": ["a", (26754 - 1462, "yyyy")]}
    assert read(book(a=rows, from_1904=True)).frame["built"].to_list() == [MARCH_1973]


def test_a_range_that_became_a_date_is_named(read):
    with pytest.raises(InputError, match="2026-01-02 is a date"):
        read(workbook(a={"A1": ["id", "x"], "A2": ["a", (46024, "m-d")]})).numbers("x", "mm")


def test_another_reader_agrees_on_the_binary_workbook(read):
    data = xlsb(a={"A1": ["id", "x"], "A2": ["橋", -7], "A3": ["b", 0.25]})
    theirs = fastexcel.read_excel(data).load_sheet(0, dtypes="string").to_polars()
    assert read(data).frame.rows() == theirs.rows() == [("橋", "-7"), ("b", "0.25")]


def test_ods_keeps_formats_and_passes_over_repeated_empty_cells(read):
    def cell(shown, attributes=""):
        return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"

    cells = [
        cell("0012", 'office:value-type="float" office:value="12"'),
        cell("60%", 'office:value-type="percentage" office:value="0.6"'),
        cell("0,3 cm", 'office:value-type="float" office:value="0.25"'),
        cell("S48.3.31", 'office:value-type="date" office:date-value="1973-03-31"'),
        '<table:table-cell table:formula="of:=[.A2]"/>',
    ]
    table = read(
        ods_of(
            f'<table:table table:name="a"><table:table-row>{"".join(map(cell, "pqrst"))}'
            f"</table:table-row><table:table-row>{''.join(cells)}</table:table-row>"
            '<table:table-row table:number-rows-repeated="1048574">'
            '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
            "</table:table>"
        )
    )
    assert table.frame.row(0)[:4] == ("0012", "60%", "0.25 cm", "1973-03-31")
    assert list(table.cell_errors) == [(0, "t")]


@every_format
def test_a_merged_cell_fills_its_range_but_a_title_or_footnote_does_not(read, book):
    rows = {
        "A1:C1": ["List"],
        **{"A2": ["id", "x", "y"], "A3": ["a"], "A4": ["b"], "B3:C4": [3]},
        **{"A5:A6": ["c"], "B5:B6": [1], "C5:C6": [2], "A7:C7": ["Note"]},
    }
    table = read(book(a=rows))
    assert table.frame.rows() == [
        *[("a", "3", "3"), ("b", "3", "3"), ("c", "1", "2"), ("Note", None, None)]
    ]
    assert '"List"' in table.notes[0].en


@every_format
def test_a_header_may_take_three_rows(read, book):
    rows = {
        **{"A1:E1": ["一覧"], "A2:A4": ["id"], "B2:C2": ["主桁"], "D2:E2": ["床版"]},
        **{"B3": ["うき", "幅", "うき", "抜け落ち"], "C4": ["センチ"]},
        **{"A5": ["a", "e", 0.3, "a", "e"], "A6": ["b", "a", 0.1, "a", "a"]},
    }
    expected = ["id", "主桁のうき", "床版のうき", "抜け落ち"]
    table = read(book(a=rows), expected=expected)
    assert table.columns == ["id", "主桁のうき", "主桁 幅 (cm)", "床版のうき", "抜け落ち"]
    assert table.rows.tolist() == [5, 6]
    assert read(book(a=rows)).columns[1::2] == ["主桁 うき", "床版 うき"]


def test_a_row_of_data_is_not_taken_for_part_of_a_merged_header(read):
    rows = {"A1": ["id"], "B1:C1": ["grade"], "A2": ["p"], "B2:C2": ["e"], "A3": ["q", "a"]}
    rows["B3:C3"] = ["a"]
    assert read(workbook(a=rows), expected=["id"]).frame.rows() == [("p", "e"), ("q", "a")]


@every_format
def test_an_error_value_is_never_blank(read, saved, book):
    data = book(a=SMALL | {"A4": ["c", REF]})
    with pytest.raises(InputError, match=r't:4: column "width": .*#REF!'):
        read(data).numbers("width", blanks=True)
    pieces = stream_table(saved(data), size=2)
    assert [list(piece.cell_errors) for piece in pieces] == [[], [(0, "width")]]


def test_a_formula_needs_a_saved_value(read):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    for row in (["id", "x"], [CellRichText("a", "b"), "=1+1"]):
        book.active.append(row)
    book.save(packed)
    assert read(packed.getvalue()).frame["id"].to_list() == ["ab"]
    for data in (packed.getvalue(), workbook(a={"A1": ["id", "x"], "A2": ["a", "=1+1"]})):
        with pytest.raises(InputError, match="no saved value"):
            read(data).years("x", blanks=True)
    saved = workbook(a=SMALL, finish=lambda sheet: sheet.write_formula("B2", "=1+2", None, 3))
    assert read(saved).numbers("width").tolist() == [3, 2]


@every_format
def test_a_hidden_sheet_is_read_only_by_name(read, saved, book):
    data = book(_old=SMALL, new={"A1": ["id", "x"], "A2": ["z", 9]})
    assert list_sheets(saved(data)) == [("_old", False), ("new", True)]
    assert read(data, expected=["id", "width"]).sheet == "new"
    assert len(read(data, sheet="_old")) == 2
    assert list_sheets(saved("a,b\n1,2")) == []


@every_format
def test_a_second_sheet_of_the_same_table_does_not_vanish(read, book):
    data = book(north=SMALL, south=SMALL)
    with pytest.raises(InputError, match='"north" and "south" have the same headers'):
        read(data)
    assert read(data, sheet="south").sheet == "south"


def test_what_is_in_no_column_is_accounted_for(read):
    def finish(sheet):
        sheet.write_comment("B2", "wider since May")
        sheet.write_comment("A1", "our own numbers")
        sheet.insert_textbox("D3", "closed")
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column("B:B", options={"hidden": True})

    table = read(workbook(a=SMALL | {"F3": ["falling"], "XFD1048576": ["x"]}, finish=finish))
    assert table.frame.rows() == [("a", "1"), ("b", "2")]
    assert 'B2 "wider since May"' in table.unread[0].en
    assert 'F3 "falling"' in table.unread[1].ja
    assert 'D3 "closed"' in table.unread[1].ja
    assert [note.en.partition(": ")[2] for note in table.notes] == [
        *['XFD1048576 "x"', 'A1 "our own numbers"', "2", "B"]
    ]


def test_too_many_filled_rows_and_columns_are_refused(read, monkeypatch):
    monkeypatch.setattr(sheet_table, "MAX_CELLS", 5)
    with pytest.raises(InputError, match="delete stray cells"):
        read(workbook(too_many=SMALL))


@pytest.mark.parametrize(
    ("name", "column", "cells"),
    [
        ("two_row_fact.xlsx", "せん断ひびわれの最大幅", ["0", "3"]),
        ("old.xls", "stiffness_loss", ["60%", "5%"]),
        ("old.xls", "橋梁番号", ["0012", "0027"]),
        ("unitfmt.xlsx", "shear_width", ["0.12 in", "0.3 cm"]),
        ("unitrow.xlsx", "shear_width (in)", ["0.12", "0.12"]),
        ("ledger.xlsx", "架設年", [MARCH_1973] * 7),
        ("stray_ok.xlsx", "shear_width", ["3"]),
    ],
)
def test_sample_workbooks(name, column, cells):
    assert read_table(shared(f"faults/workbooks/{name}")).frame[column].to_list() == cells
