import gzip
import io
import json
import math

import polars as pl
import pytest

from spansage.engine.errors import InputError
from spansage.engine.reading.decoding import detect_encoding
from spansage.io.tables.reader import stream_table

WESTERN = [
    *("Peña Creek", "O’Neil", "Brücke", "São João", "Conceição", "“Old” Mill", "Rivière à l’Été"),
    *("45°", "20 °C", "5 µm", "m²", "½ in", "±0.1", "Main St – North", "ÉCOLE", "Größe", "café"),
    *("St. Mary’s", "I–95", "1955–1960", "€ 5", "Ødegård", "1\xa0200", "St\xa0John", "Nº 4"),
]
JAPANESE = [
    *"橋有無北南東西中大小上下右左良否土川",
    "不明",
    "A橋",
    "ﾄﾗｽ",
    "Ⅲ",
    "①",
    "○",
    "髙橋",
]


@pytest.mark.parametrize("words", WESTERN)
def test_windows_1252_is_read_with_a_note(read, words):
    text = f"id,name\n1,{words}\n"
    table = read(text.encode("cp1252"))
    assert table.frame.equals(read(text).frame)
    assert "Windows-1252" in table.notes[0].en


@pytest.mark.parametrize("words", JAPANESE)
def test_a_little_japanese_is_not_taken_for_windows_1252(words):
    assert detect_encoding(f"id,name\n1,{words}\n".encode("cp932")) == "cp932"


@pytest.mark.parametrize(
    ("row", "columns"),
    [
        (",,-,-", ["w", "s"]),
        (",,inches,feet", ["w (in)", "s (ft)"]),
        ("単位,,ミリメートル,ｍ", ["w (mm)", "s (m)"]),
        ("Units,-,mils,furlongs", ["w (mils)", "s (furlongs)"]),
        ("text,a-e,Centimetres,[m]", ["w (cm)", "s (m)"]),
        (",a-e,単位:cm,", ["w (cm)", "s"]),
    ],
)
def test_a_row_of_units_joins_the_header(read, row, columns):
    table = read(f"id,grade,w,s\n{row}\nB1,a,1,2\n")
    assert (table.columns[2:], len(table)) == (columns, 1)


def test_a_header_of_two_rows_survives_being_saved_as_csv(read):
    text = "id,主桁,,床版,\n,うき,変形,うき,抜け落ち\nB1,a,a,a,e\n"
    expected = ["id", "主桁のうき", "主桁の変形", "床版のうき", "床版の抜け落ち"]
    table = read(text, expected=expected)
    assert (table.columns, len(table)) == (expected, 1)


def test_a_value_that_is_also_a_header_stays_in_its_row(read):
    assert len(read("id,kind\nB1,bridge\nB2,culvert", expected=["id", "bridge"])) == 2


@pytest.mark.parametrize(
    ("title", "header", "doubted"),
    [
        ("一覧 (単位：ｃｍ)", "w", [0]),
        ("All widths in inches", "w", [0]),
        ("Units: in", "w", [0]),
        ("Units: in", "w (in)", []),
        ("Bridges in Oregon (単位: m)", "w", []),
    ],
)
def test_a_unit_in_a_title_puts_the_rows_in_doubt(read, title, header, doubted):
    assert list(read(f"{title}\nid,x,{header}\nB1,a,0.3\n").unread) == doubted


def layer(geometry, **more):
    feature = {"type": "Feature", "id": 7, "geometry": geometry, "properties": {"橋梁番号": "01"}}
    return {"type": "FeatureCollection", "features": [feature], **more}


def esri(geometry, wkid):
    features = [{"attributes": {"橋梁番号": "01"}, "geometry": geometry}]
    fields = [{"name": "橋梁番号"}, {"name": "other"}]
    return {"fields": fields, "spatialReference": {"wkid": wkid}, "features": features}


MERCATOR = [6378137 * v for v in (math.radians(139.8), math.asinh(math.tan(math.radians(36))))]
ZONE_9 = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6677"}}
LAYERS = [
    (layer({"coordinates": [139.8, 36, 12]}), 139.8),
    (layer({"coordinates": [139.8, 36]})["features"][0], 139.8),
    (layer({"coordinates": [[139.7, 35.9], [139.9, 36.1]]}), 139.8),
    (layer({"geometries": [{"coordinates": [[[139, 35], [140, 37], [139, 35]]]}]}), 139.5),
    (layer({"coordinates": [0, 0]}, crs=ZONE_9), 139 + 50 / 60),  # the zone's origin
    (esri({"paths": [[[139.7, 36], [139.9, 36]]]}, 4326), 139.8),
    (esri({"x": MERCATOR[0], "y": MERCATOR[1]}, 102100), 139.8),
]


@pytest.mark.parametrize(("content", "longitude"), LAYERS)
def test_a_feature_is_a_row_with_a_position(read, content, longitude):
    table = read(json.dumps(content))
    assert table.columns == ["橋梁番号", "latitude", "longitude"]
    assert list(map(float, table.frame.row(0))) == pytest.approx([1, 36, longitude], abs=1e-6)


@pytest.mark.parametrize(
    "content", [layer({"coordinates": [-8000, 35000]}), esri({"x": 1, "y": 2}, 999999)]
)
def test_a_position_in_an_unknown_system_is_left_out_with_a_note(read, content):
    table = read(json.dumps(content))
    assert table.columns == ["橋梁番号"]
    assert "EPSG:4326" in table.notes[0].en


def test_esri_dates_and_a_list_cut_short(read):
    fields = [{"name": "built", "type": "esriFieldTypeDate"}]
    features = [{"attributes": {"built": -86_400_000}}]
    table = read(
        json.dumps({"fields": fields, "features": features, "exceededTransferLimit": True})
    )
    assert table.years("built").tolist() == [1969]
    assert "cut this list short" in table.notes[0].en


def test_no_list_or_nested_value_vanishes(read):
    lists = {"north": [{"id": 1}, {"id": 2}], "south": [{"id": 3}], "links": [{"to": "x"}]}
    table = read(json.dumps(lists))
    assert table.frame["id"].to_list() == ["1", "2", "3"]
    assert '"links"' in table.notes[0].en
    table = read('<t><r id="a"><deck><w>3</w></deck><g>e</g><g>a</g></r></t>')
    assert table.frame.to_dicts() == [{"id": "a", "deck.w": "3", "g": "e", "g #2": "a"}]
    packed = io.BytesIO()
    pl.DataFrame([{"deck": {"w": 3}, "range": [1, 2], "shape": b"x"}]).write_parquet(packed)
    table = read(packed.getvalue())
    assert table.frame.to_dicts() == [{"deck.w": "3", "range": "1 ~ 2"}]
    assert '"shape"' in table.notes[0].en


TABLES = {
    "csv": lambda n, x: "Title\n\nid,x\n" + f"1,{x}\n,\n\n" * n,
    "quoted lines": lambda n, x: "id,x\r\n" + f'"a\r\nb",{x}\r\n' * n,
    "utf-16": lambda n, x: ("id\tx\n" + f"上\t{x}\n" * n).encode("utf-16"),
    "gzip": lambda n, x: gzip.compress(("sep=;\nid;x" + f"\n1;{x}" * n).encode()),
    "json": lambda n, x: json.dumps([{"x": x}] * n),
    "json lines": lambda n, x: f'{{"x": "{x}"}}\n' * n,
    "xml": lambda n, x: "<t>" + f"<r><x>{x}</x></r>" * n + "</t>",
}


@pytest.mark.parametrize("way", TABLES)
def test_one_row_too_many_is_refused_before_any_is_given(saved, way):
    assert sum(map(len, stream_table(saved(TABLES[way](300, 1)), max_rows=300))) == 300
    with pytest.raises(InputError, match="limit of 300 rows"):
        next(stream_table(saved(TABLES[way](301, 1)), size=1, max_rows=300))


@pytest.mark.parametrize("way", TABLES)
def test_too_long_a_row_is_refused(saved, way):
    with pytest.raises(InputError, match="4,000,000 characters"):
        next(stream_table(saved(TABLES[way](2, "x" * 4_000_001))))


def test_a_long_line_far_down_is_refused_before_any_row_is_given(saved):
    path = saved("id,x\n" + "1,2\n" * 1000 + "3," + "x" * 5_000_000 + "\n4,5\n")
    with pytest.raises(InputError, match=":1002: this line is too long"):
        next(stream_table(path, size=1))
