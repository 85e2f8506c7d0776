"""An owner's text in a plan's report and workbook. The map and the forms have their own tests."""

import csv
import html
import json

import openpyxl

from support.forms import texts_of

TEXTS = ["=1+1", "<img src=x>", "\"'&amp; {x} $\\frac$"]


def test_names_and_ids_stay_text_in_a_plan(cli, tmp_path):
    with (tmp_path / "list.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [(f"{text}1", f"{text}2", "III", 50, 2026) for text in TEXTS]
        csv.writer(file).writerows([("id", "name", "state", "area (m2)", "inspected"), *rows])
    title = "".join(TEXTS)
    study = {"solver": "programme", "title": title, "report": {"owner": title}}
    study |= {"bridges": "list.csv", "start": 2027, "years": 2, "horizon": 0, "budget": 1e8}
    (tmp_path / "plan.yaml").write_text(json.dumps(study), encoding="utf-8")
    for name in ("plan.html", "plan.xlsx"):
        done = cli("solve", tmp_path / "plan.yaml", "--out", tmp_path / name)
        assert done.status == 0, done.err

    written = {title, *(text + end for text in TEXTS for end in "12")}
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "<img src=x" not in page
    assert [text for text in written if text not in html.unescape(page)] == []
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert set(texts_of(book)) >= written - {title}
    assert [c for sheet in book for row in sheet.rows for c in row if c.data_type == "f"] == []
