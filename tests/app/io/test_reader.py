import gzip
import io
import json
import zipfile

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spansage.engine.errors import InputError
from spansage.io.tables import sources
from spansage.io.tables.reader import read_table, stream_table
from support import shared
from support.workbooks import workbook

CLEAN = "id,橋梁名,span\n007,一の橋,12.5\n010,二の橋,8\n"
ROWS = [("007", "一の橋", "12.5"), ("010", "二の橋", "8")]
RECORDS = [{"id": i, "橋梁名": name, "span": json.loads(span)} for i, name, span in ROWS]


def zipped(*members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for number, content in enumerate(members):
            archive.writestr(f"folder/{number}.csv", content)
    return packed.getvalue()


def parquet():
    packed = io.BytesIO()
    pl.DataFrame(RECORDS).write_parquet(packed)
    return packed.getvalue()


SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "cp932": CLEAN.replace("\n", "\r\n").encode("cp932"),
    "utf-16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "old mac": CLEAN.replace("\n", "\r"),
    "title and empty rows": "橋梁一覧,,\n\n" + CLEAN.replace("\n0", "\n,,\n0"),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "full width": CLEAN.replace("12.5", "　１２．５").replace("id", "ｉｄ"),
    "kept zeros": CLEAN.replace("007", '="007"'),
    "gzip": gzip.compress(CLEAN.encode("cp932")),
    "zip": zipped(CLEAN),
    "json": json.dumps({"count": 2, "result": RECORDS}),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "gzipped parquet": gzip.compress(parquet()),
    "xml": "<t>{}</t>".format(
        "".join(f"<r><id>{i}</id><橋梁名>{n}</橋梁名><span>{s}</span></r>" for i, n, s in ROWS)
    ),
    "xlsx": workbook(
        cover={"A1": ["Report"]},
        data={
            "B2": ["Title"],
            "B4": ["id", "橋梁名", "span"],
            "B5": ["007", "一の橋", 12.5],
            "B7": [(10, "000"), "二の橋", 8],
        },
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(read, way):
    table = read(SAVED[way])
    assert (table.columns, table.frame.rows()) == (["id", "橋梁名", "span"], ROWS)


def test_rows_are_numbered_as_the_user_sees_them(read):
    assert read('title\n\na,b\n1,"two\nlines"\n\n2,x\n').rows.tolist() == [4, 7]
    assert read(SAVED["xlsx"]).rows.tolist() == [5, 7]


@given(st.lists(st.lists(st.text('ab,;"\n橋', min_size=1), min_size=3, max_size=3), min_size=1))
def test_quoted_text_comes_back_unchanged(tmp_path_factory, rows):
    rows = [tuple(f"x{cell}x" for cell in row) for row in rows]
    path = tmp_path_factory.mktemp("quoted") / "t.csv"
    pl.DataFrame(rows, schema=["p", "q", "r"], orient="row").write_csv(path)
    assert read_table(path).frame.rows() == rows


def test_japanese_that_starts_late_and_straddles_blocks_is_decoded(read, monkeypatch):
    monkeypatch.setattr(sources, "BLOCK_BYTES", 1001)
    text = "id,name\r\n" + "1,plain\r\n" * 500 + "2,一の橋\r\n" * 2000
    table = read(text.encode("cp932"))
    assert table.frame["name"].to_list() == ["plain"] * 500 + ["一の橋"] * 2000
    assert table.rows[-1] == 2501


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x;y\n0,25;a\n1,200;b\n1.200,5;c", [0.25, 1.2, 1200.5]),
        ('x,y\n0.25,a\n"1,200",b\n12 000,c', [0.25, 1200, 12000]),
        ("x (cm),y\n3,a\n2 mm,b", [30, 2]),
        ("x,y\n(cm),\n3,a\n4,b", [30, 40]),
        ("Logger 7\nx\n1\n2\n3", [1, 2, 3]),
    ],
)
def test_numbers_follow_the_marks_and_units_of_their_file(read, text, expected):
    table = read(text)
    assert table.numbers(table.require("X"), "mm") == pytest.approx(expected)


def test_a_workbook_keeps_percentages_and_tiny_numbers(read):
    rows = {"C1": ["share", "strain"], "C2": [(0.2, "0%"), 1e-12], "C3": [(5, '0"%"'), 0.1 + 0.2]}
    table = read(workbook(data=rows))
    assert table.numbers("share", "%").tolist() == [20, 5]
    assert table.numbers("strain") == pytest.approx([1e-12, 0.3], rel=1e-9, abs=0)


def test_expected_headers_or_a_name_choose_the_sheet(read):
    book = workbook(a={"A1": ["p", "q"], "A2": [1, 2]}, b={"A1": ["id", "x"], "A2": [3, 4]})
    assert read(book).columns == ["p", "q"]
    assert read(book, expected=["ID"]).columns == read(book, sheet="b").columns == ["id", "x"]


def test_years_may_be_eras_or_dates(read):
    table = read("built,n\n昭和3年,1\nH16,2\n5/14/2023,3\n14 May 2021,4\n2020-01-02,5\n,6")
    expected = [1928, 2004, 2023, 2021, 2020, np.nan]
    assert table.years("built", blanks=True) == pytest.approx(expected, nan_ok=True)


def test_numbers_without_a_header_lose_no_row(read):
    assert read("0.00  1.5\n0.01 -2e-3\n").numbers("column 2").tolist() == [1.5, -0.002]


def test_every_wrong_cell_is_named(read):
    with pytest.raises(InputError) as refusal:
        read('x,y\n1,a\nwide,b\n,c\n"1,200",d\ninf,e').numbers("x")
    assert [fault.place.line for fault in refusal.value.faults] == [3, 4, 5, 6]
    assert 't:5: column "x": "1,200" is ambiguous' in str(refusal.value)


def test_a_repeated_header_is_refused_only_when_it_is_wanted(read):
    table = read("x,y,x,*,^x$\n1,2,3,4,5")
    assert table.require("y") == "y"
    with pytest.raises(InputError, match="alike"):
        table.find("x")


REFUSED = [
    ("", "is empty"),
    ("a,b\n1,2\n3,4,5\n", "t:3: the row has 3 cells"),
    ('a,b\n1,"open\n2,"x"\n3,y\n', "t:2: a quotation mark"),
    ("a,b\n1,мост x\n".encode("cp1251"), "t:2: .*encoding"),
    (gzip.compress(CLEAN.encode())[:-12], "cut short"),
    (zipped(CLEAN, CLEAN), "holds 2 files"),
    (parquet()[:-20], "cut short"),
    (b"\xd0\xcf\x11\xe0 not a workbook", "not a workbook"),
    ('[{"a": 1},', "not valid JSON"),
    ('{"a": 1}', "no list of records"),
    ("[" * 100_000, "nested too deeply"),
    ("<t><r><a>1</r></t>", "not valid XML"),
    ('<!DOCTYPE t [<!ENTITY e "x">]><t><r><a>&e;</a></r></t>', "entities"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[m for _, m in REFUSED])
def test_what_is_not_a_table_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_stream_keeps_a_broken_row_in_its_place(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("a,b\n1,2\n3,4\n5,6,7\n8\n", encoding="utf-8")
    pieces = list(stream_table(path, size=2, keep="a".__eq__))
    assert [piece.frame.rows() for piece in pieces] == [[("1",), ("3",)], [("5",), ("8",)]]
    assert [list(piece.broken) for piece in pieces] == [[], [0]]


def test_fhwa_text_may_hold_apostrophes_commas_and_stray_bytes(read):
    text = b"STRUCTURE_NUMBER_008,A,B\n  01 ,'O'NEAL, 12\" RD  ',7\n02,'CA\xd1O',\"8,9\"\n"
    assert read(text).frame.rows() == [("01", "O'NEAL, 12\" RD", "7"), ("02", "CAÑO", "8,9")]


@pytest.mark.parametrize(
    ("name", "rows", "column"),
    [
        ("japan/yamaguchi_processed_bridge_data.csv.gz", 4292, "架設年"),
        ("japan/miyagi_markov_input_without_supply.txt", 6539, "interval"),
        ("japan/xroad_yashio_112348.json", 182, "syogen.kyouchou"),
        ("vibration/UniBw_2022-04-11_ref_support_load_01AllM100Hz.csv.zip", 72_000, "ACC01_z"),
    ],
)
def test_real_files_are_read_whole(name, rows, column):
    table = read_table(shared(f"data/{name}"))
    assert len(table) == rows
    assert np.isfinite(table.numbers(table.require(column), blanks=True)).mean() > 0.9


def test_half_of_a_character_in_json_costs_only_itself(read):
    table = read(r'[{"a\ud842": "\ud842\udfb7田\ud842", "b": "\udfb7\\ud842"}]')
    assert table.frame.to_dicts() == [{"a\ufffd": "𠮷田\ufffd", "b": "\ufffd\\ud842"}]
