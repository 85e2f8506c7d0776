import openpyxl
import polars as pl

from spansage.io.csv_writer import write_csv
from spansage.io.xlsx_writer import write_workbook

TEXTS = ["=1+1", "{=A1}", "+81", "@SUM(A1)", "-2+3", "007", "http://example.org"]


def test_text_stays_text_in_a_workbook(tmp_path):
    path = tmp_path / "out.xlsx"
    write_workbook(path, {"sheet": (["=header", "n"], [[text, float("nan")] for text in TEXTS])})
    texts, numbers = openpyxl.load_workbook(path).active.columns
    assert [(cell.value, cell.data_type) for cell in texts] == [
        (t, "s") for t in ["=header", *TEXTS]
    ]
    assert {cell.value for cell in numbers[1:]} == {None}


def test_text_stays_text_in_csv_and_numbers_keep_their_sign(tmp_path):
    path = tmp_path / "out.csv"
    write_csv(
        path, pl.DataFrame({"id": ["=1+1", "-2+3", "007"], "east": [-1.5, 2, 3]}, strict=False)
    )
    assert path.read_bytes() == b"id,east\n'=1+1,-1.5\n'-2+3,2.0\n007,3.0\n"


def test_japanese_csv_has_the_mark_that_excel_needs(tmp_path):
    path = tmp_path / "out.csv"
    write_csv(path, pl.DataFrame({"id": ["一の橋"]}))
    assert path.read_bytes() == "id\n一の橋\n".encode("utf-8-sig")
