"""Small synthetic lists of an owner's bridges, and what importing them leaves."""

import csv
import sqlite3
from contextlib import closing
from datetime import date

import polars as pl

from spansage.inventory.register import SCHEMA
from spansage.stock.importing import import_register
from spansage.stock.table import stock_snapshot
from spansage.storage.stock.records import FISCAL, days_of

HEADERS = (
    *("作業用番号", "施設名", "路線名", "起点側位置_緯度", "起点側位置_経度", "架設年度_西暦"),
    *("橋長(m)", "幅員(m)", "径間数", "上部工（使用材料）", "上部工（構造形式）"),
    *("点検記録_点検実施年月", "点検記録_判定区分", "所見等(任意)"),
)


def row(owner_id, class_="II", when="2022-06", **values):
    """A row of `Register.bridges`. `when` is written as it is stored."""
    precision = {0: None, 4: "year", 7: "month", 10: "day"}.get(len(when))
    return {
        "id": owner_id,
        "key": owner_id or values["name"],
        "name": f"Bridge {owner_id}",
        "recorded_class": class_,
        "inspected_on": days_of(when)[0] if when else None,
        "inspected_precision": "fiscal_year" if when.startswith(FISCAL) else precision,
        "removed": False,
        "kb": "road_bridge",
    } | values


def listed(*rows):
    return pl.DataFrame(list(rows), schema=SCHEMA)


def imported(database, *rows):
    """Returns the import's number and its plan."""
    return import_register(database, listed(*rows), "list.csv", "author")


def stock_rows(database):
    """Every bridge's summary, by its owner's id or else its name."""
    rows = stock_snapshot(database).bridges.to_dicts()
    return {each["owner_id"] or each["name"]: each for each in rows}


def classes(database):
    return {key: each["class"] for key, each in stock_rows(database).items() if each["in_stock"]}


def contents(
    path, tables=("bridges", "spans", "particulars", "recorded_inspections", "recorded_work")
):
    with closing(sqlite3.connect(path)) as connection:
        return {name: connection.execute(f"SELECT * FROM {name}").fetchall() for name in tables}


def write_town_list(path, count=12):
    """A list in xROAD's columns, whose third bridge is the only one of class IV."""
    year = date.today().year
    with path.open("w", encoding="cp932", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(HEADERS)
        for n in range(1, count + 1):
            name, class_ = ("<b>落合橋</b>", "Ⅳ") if n == 3 else ("用水橋", "ⅠⅡⅢ"[n % 3])
            remarks = "床版に抜け落ちが生じている。" if n in (3, 4) else ""
            place = (36 + n / 100, 138 + n % 5 / 100)
            facts = (1970, 4 + n, 5, 1, "RC橋", "溝橋", f"{year - 1 - n % 7}01")
            rows.writerow([f"T-{n}", name, "見本線", *place, *facts, class_, remarks])
    return path
