"""Both kinds of workbook, read back with another library."""

import io
import re
import zipfile
from dataclasses import replace

import pytest

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.forms.content import form_content
from spansage.forms.mlit.blank import read_blank
from spansage.forms.own_workbook import own_workbook
from spansage.forms.sources import FindingPhoto
from support import shared
from support.forms import jpeg, read_back, source_of, texts_of, write_blank
from support.whole_bridges import damaged, slab_bridge

TRICKY = '=1+1 <b>&"_x0041_'


@pytest.fixture(scope="module")
def content():
    identity = {"name": TRICKY + "\x0b", "route": "市道1号", "facility_id": "34.1,135.2"}
    identity |= {"latitude": 34.1, "detour": False, "substructure_text": "逆T式橋台"}
    identity |= {"foundation_text": "謎", "inspected_on": "2025-06-01"}
    photos = [FindingPhoto("form", "", jpeg()), *[FindingPhoto("Ds1.fallout", "@x", jpeg())] * 20]
    case = slab_bridge(Ds1=damaged(fallout="e"))
    return form_content(source_of(case, identity, photos=photos))


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def check_filled(data):
    """The addresses here are those of MLIT's form, written out a second time."""
    book = read_back(data)
    one, two, three = (book[f"様式-{n}"] for n in (1, 2, 3))
    expected = {"O6": "市道1号", "AM4": 34.1, "AF9": "無", "O14": 2000, "Y18": "2025.06.01"}
    expected |= {"AJ15": "13-逆Ｔ式橋台", "AR15": None, "A14": "Ⅳ", "H22": "C", "H24": "C"}
    assert {cell: one[cell].value for cell in expected} == expected
    assert (one["A6"].data_type, one["A6"].value.replace("_x005F_", "_")) == ("s", TRICKY)
    assert one["N25"].value.startswith("1,2,3")
    for cells in ("G7 D8 M8 G24 K24", "V178 S179 AB179 V195 Z195"):
        assert [two[c].value for c in cells.split()] == ["上部構造", "1-活荷重", "C", 1, "Ds1"]
    assert three["K10"].value == "有"
    assert "判定区分 IV" in three["K21"].value
    assert three["S4"].value == "='様式-1'!AS5"
    assert read_back(data, data_only=True)["様式-3"]["S4"].value == "34.1,135.2"
    assert (len(one._images), len(two._images)) == (1, 20)
    assert (two._images[-1].anchor._from.row, two._images[-1].format) == (180, "jpeg")
    drawings = b"".join(xml for name, xml in parts(data).items() if "drawings/drawing" in name)
    names = re.findall('name="(全景写真|写真..)"', drawings.decode())
    assert names == ["全景写真", *(f"写真{n:02}" for n in range(1, 21))]
    return book


def test_a_blank_workbook_is_filled_by_position(content, tmp_path):
    blank = read_blank(write_blank(tmp_path / "blank.xlsx"))
    check_filled(blank.fill(replace(content, class_="IV")))
    draft = read_back(blank.fill(content))
    assert draft["様式-1"]["A14"].value is None
    assert "【案】" in draft["様式-1"]["A36"].value
    assert draft["様式-3"]["K21"].value.startswith("【案】")
    left = " ".join(text.en for text in blank.left_to_do(content))
    assert '"謎" is not in the workbook\'s list' in left
    assert "extend its print area" in left


def test_all_else_in_mlit_s_workbook_stays_as_it_was(content):
    path = shared("data/japan/mlit_2024_forms_1-3.xlsx")
    data = read_blank(path).fill(replace(content, class_="IV"))
    book, before, after = check_filled(data), parts(path.read_bytes()), parts(data)
    sheets = {f"xl/worksheets/sheet{n + 1}.xml": book[f"様式-{n}"] for n in (1, 2, 3)}
    links = {f"xl/worksheets/_rels/sheet{n}.xml.rels" for n in (2, 3)}
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {*sheets, *links, "[Content_Types].xml"}
    cell = re.compile(r'<c r="(\w+)"( s="\d+")?[^>]*?(?:/>|>.*?</c>)', re.S)
    for name, sheet in sheets.items():
        old, new = before[name].decode(), re.sub("<drawing [^>]*>", "", after[name].decode())
        assert cell.sub(r"\1\2", old) == cell.sub(r"\1\2", new)
        for was, now in zip(cell.finditer(old), cell.finditer(new), strict=True):
            is_link = "<f>" in was[0] and sheet[was[1]].data_type == "f"
            assert was[0] == now[0] or is_link or not sheet[was[1]].protection.locked


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ({("様式-1", "A14"): "Ⅰ"}, "様式-1!A14 is filled in"),
        ({("様式-1", "AT22"): "A"}, "様式-1!AT22 is filled in"),
        ({("様式-3", "K10"): "－"}, "様式-3!K10 is filled in"),
        ({("様式-1", "A26"): "上部構造"}, "were rows or columns added"),
    ],
)
def test_a_changed_workbook_is_refused(tmp_path, entries, said):
    with pytest.raises(InputError, match=said):
        read_blank(write_blank(tmp_path / "blank.xlsx", entries))


def test_any_other_file_is_refused(content, tmp_path):
    blank = write_blank(tmp_path / "blank.xlsx").read_bytes()
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(21 * 2**20))
    for data, said in [
        (own_workbook(content, "ja"), "no sheet 様式-1"),
        (b"name,class\n", "not an .xlsx file"),
        (blank[: len(blank) // 2], "damaged"),
        (bomb.getvalue(), "too large"),
    ]:
        (tmp_path / "other.xlsx").write_bytes(data)
        with pytest.raises(InputError, match=said):
            read_blank(tmp_path / "other.xlsx")


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_our_own_workbook_has_the_same_content(content, lang):
    content = replace(content, fields={**content.fields, "name": Text("=1+1")})
    book = read_back(own_workbook(content, lang))
    shown = texts_of(book)
    wanted = [v[lang] if isinstance(v, Text) else v for v in content.fields.values() if v]
    assert [each for each in wanted + content.opinion[lang].splitlines() if each not in shown] == []
    assert all(c.data_type != "f" for sheet in book for row in sheet.iter_rows() for c in row)
    assert [len(sheet._images) for sheet in book] == [1, 20, 0]
    assert all(sheet["A2"].value.startswith(("DRAFT", "【案】")) for sheet in book)
    assert "Ⅳ" not in shown
    assert "Ⅳ" in texts_of(read_back(own_workbook(replace(content, class_="IV"), lang)))


def test_a_blank_that_could_not_be_filled_is_refused_at_once(tmp_path):
    sound = parts(write_blank(path := tmp_path / "blank.xlsx").read_bytes())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in sound.items():
            archive.writestr(name, data.replace(b'r="S4"', b'r=""') if b"<f>" in data else data)
    with pytest.raises(InputError, match="damaged"):
        read_blank(path)
