"""Synthetic samples for fuzzing what owners and inspectors send, and how each is used."""

import atexit
import io
import json
import tempfile
import uuid
from contextlib import ExitStack
from datetime import date
from functools import cache
from pathlib import Path

from fastapi.testclient import TestClient

from spansage import InputError, load_kb
from spansage.engine.remarks.reader import remark_reader
from spansage.engine.remarks.table import read_records
from spansage.forms.content import form_content
from spansage.forms.mlit.blank import read_blank
from spansage.forms.sources import FindingPhoto
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory, kb_for
from spansage.inventory.outputs.summary import summary_data, summary_document
from spansage.inventory.register import read_register
from spansage.inventory.running import run_batch, threads
from spansage.inventory.second_opinion.review import opinion_reason, opinions_on
from spansage.io.output import to_json
from spansage.io.tables.reader import read_table
from spansage.library import EXAMPLES
from spansage.stock.rows import listed_rows
from spansage.storage.records.bridges import add_bridge
from spansage.web.application import create_app
from spansage.web.photo_marks import read_marks, with_marks
from spansage.web.state import LOOPBACK, AppState
from support import workbooks as books
from support.forms import jpeg, source_of, write_blank
from support.whole_bridges import damaged, slab_bridge

_kb = cache(load_kb)


def _example(name):
    return (EXAMPLES / "inventory" / name).read_bytes()


def _encoded(**texts):
    return {f"{name}.csv": text.encode() for name, text in texts.items()}


def registers():
    return {name: _example(name) for name in ("xroad_remarks.csv", "register.csv")} | _encoded(
        rounds="橋名,1巡目,,2巡目,\n,点検年度,判定区分,点検年度,判定区分\n甲橋,H27,Ⅲ,R2,Ⅰ\n乙橋,H28,Ⅳ,,\n",
        marks="管理番号,橋名,元号,架設年,緯度,経度,点検年月,修繕実施年度,Ⅰ,Ⅱ,Ⅲ,Ⅳ\n"
        "007,甲橋,昭和,48,35°30′36″,1394500.0,R5.2,2024,,,○,\n008,乙橋,平成,2,,,2021-10-15,,○,,,\n",
    )


def xroad_json():
    bridges = [
        {
            "shisetsu_id": f"36.0{n},138.0{n}",
            "syogen": {
                **{"kasetsu_nendo": "1968", "kyouchou": 6.4, "fukuin": 4.0},
                "shisetsu": {"meisyou": f"第{n}橋"},
                "rosen": {"meisyou": "例示線"},
                "ichi": {"ido": 36 + n / 100, "keido": 138 + n / 100},
            },
            "tenken": {
                "nendo": 2021,
                "kiroku": {"hantei_kubun": str(n)},
                "syuzen": {"sochi_joukyou": "3"},
            },
        }
        for n in (2, 4)
    ]
    return {"xroad.json": json.dumps({"resultset": {"count": 2}, "result": bridges}).encode()}


def snbi():
    return {"snbi.json": _example("snbi.json")}


def geojson():
    own = {"橋名": "甲橋", "判定区分": "Ⅲ", "点検年度": "R3", "橋長": 6.4}
    shapes = [("Point", [138.0, 36.0]), ("LineString", [[138.1, 36.1], [138.2, 36.1, 5]])]
    features = [
        {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": points},
            "properties": own | {"管理番号": kind},
        }
        for kind, points in shapes
    ]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    collection = {"type": "FeatureCollection", "crs": crs, "features": features}
    return {"list.geojson": json.dumps(collection).encode()}


def use_register(path):
    try:
        listed_rows(read_register([path]).bridges, date.today())
    finally:  # what is no register may still be an inventory
        summary = use_batch(path)
    return summary


def damage_tables():
    return {"long.csv": _example("damage_table.csv")} | _encoded(
        wide="橋梁ID,径間数,主桁,,橋台,\n,,ひびわれ,範囲,洗掘,損傷\nB1,1,d,広範囲,e,あり\n",
        cells="id,主桁_損傷,損傷\nB1,ひびわれ-d 0.3mm,床版 Ds01 抜け落ち-e\n"
        "B2,なし,橋台 A1 損傷なし\n",
        members="id,member,member_id,span,cracking,crack_width (mm)\nB1,girder,G1,1,d,0.3\n",
    )


def use_batch(path):
    kb = _kb(kb_for([path]) or "road_bridge")
    with threads() as workers:
        done = run_batch(Inventory([path], kb), RowEvaluator(kb), workers)
    summary_document(done, brief=True)
    return to_json(summary_data(done) | {"results": done.results.to_dicts()}).encode()


def remarks():
    texts = [example.text for example in _kb("road_bridge").remarks.examples]
    return {f"{n}.txt": "。".join(texts[n : n + 6]).encode() for n in range(0, len(texts), 6)}


def use_remarks(path):
    kb, text = _kb("road_bridge"), path.read_bytes().decode()
    reading = remark_reader(kb).read(text)
    reading.quotation(reading.findings)
    return [
        opinion_reason(each, kb) for each in opinions_on(read_records(kb, [{"remarks": text}]), kb)
    ]


def offline_answers():
    """Words in capitals stand for what the server gave the device."""
    listing = {"Ds01.member": "slab", "Ds01.span": 1}
    taps = [
        [{"name": "material", "value": "rc"}, {"name": "year_built", "value": [1960, 1970]}],
        [{"name": "Ds01.fallout", "value": "e"}, {"name": "Ds01.crack_width", "value": 0.2}],
        [{"name": "Ds01.fallout", "was": "a", "value": "a"}, {"name": "spans", "value": 2}],
        [{"name": "Ds01.crack_width", "was": 0.2, "withdrawn": True}],
    ]
    operations = [
        {"id": f"VISIT-{n}", "changes": changes, "listing": listing, "finish": False}
        for n, changes in enumerate(taps)
    ]
    visit = {"visit": "VISIT", "span": "SPAN", "rules": "RULES", "inspected_on": "2025-06-01"}
    return {"sync.json": json.dumps(visit | {"operations": operations}).encode()}


@cache
def _server():
    atexit.register((stack := ExitStack()).close)
    site = AppState(Path(stack.enter_context(tempfile.TemporaryDirectory())) / "fuzz.db")
    stack.enter_context(site.database)
    return site.database, TestClient(create_app(site), base_url=f"http://{LOOPBACK}")


def use_answers(path):
    (database, client), visit = _server(), str(uuid.uuid4())
    (pack,) = client.get(f"/api/field/bridges/{add_bridge(database, visit).id}").json()
    body = path.read_bytes()
    for word, value in {"VISIT": visit, '"SPAN"': pack["span"], "RULES": pack["rules"]}.items():
        body = body.replace(word.encode(), str(value).encode())
    reply = client.post(
        "/api/field/sync", content=body, headers={"content-type": "application/json"}
    )
    if reply.is_client_error:
        raise InputError(reply.text)
    number = reply.raise_for_status().json()["server"]["consultation"]
    return client.get(f"/api/field/consultations/{number}").raise_for_status().json()


def photo_marks():
    return {"marks.json": b'[["arrow", 0.1, 0.2, 0.8, 0.9], ["ring", 0.5, 0.5, 0.6, 0.5]]'}


def use_marks(path):
    return with_marks(jpeg(), read_marks(path.read_bytes().decode(errors="surrogateescape")))


@cache
def workbooks():
    rows = {
        "A1:D1": ["橋梁一覧"],
        "A2": ["id", "橋名", "点検日", "幅員"],
        "A3": [(7, "000"), "甲橋", (45000, "yyyy/m/d"), (0.25, "0%")],
        "A4:A5": ["8", "乙橋", (44000.5, '[$-411]ggge"年"'), books.REF],
        "B5": ["丙橋", None, 4.5],
    }
    writers = {"xlsx": books.workbook, "xls": books.xls, "xlsb": books.xlsb, "ods": books.ods}
    return {f"t.{kind}": write(list=rows, _old={"A1": ["x"]}) for kind, write in writers.items()}


def use_workbook(path):
    return read_table(path, expected=["id"]).frame.to_dicts()


@cache
def blank_forms():
    return {"blank.xlsx": write_blank(io.BytesIO()).getvalue()}


@cache
def _form_content():
    photos = [FindingPhoto("form", "", jpeg()), FindingPhoto("Ds1.fallout", "", jpeg())]
    return form_content(source_of(slab_bridge(Ds1=damaged(fallout="e")), photos=photos))


def use_blank(path):
    blank = read_blank(path)
    return blank.fill(_form_content()), list(blank.left_to_do(_form_content()))
