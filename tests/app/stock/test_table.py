"""The stored summaries are current, whoever writes, and a database of format 1 gets them."""

import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import date, timedelta

import polars as pl
import pytest

from spansage.backup.restoring import restore
from spansage.backup.saving import back_up
from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.maintenance.amending import delete_consultation
from spansage.stock import refreshing
from spansage.stock.clusters import map_features
from spansage.storage.database import Database
from spansage.storage.records import bridges
from spansage.storage.records.repairs import add_repair
from spansage.storage.stock import standings
from support import ROOT
from support.maintenance import studied
from support.plain_kb import findings, plain_kb
from support.stock import classes, imported, row, stock_rows


@pytest.fixture
def database(tmp_path):
    with Database(tmp_path / "stock.db") as database:
        yield database


def test_every_kind_of_write_by_another_process_shows_at_once(database):
    def now():
        summary = stock_rows(database)["Ayu"]
        return summary["class"], summary["action"]

    with Database(database.path) as other:
        span = bridges.find_or_add_span(other, "Ayu", "1")
        assert now() == (None, "first_inspection")
        seen = Consultation.start(
            other,
            span,
            plain_kb(),
            findings("II"),
            inspected_on=date.today() - timedelta(9),
            by="a",
        )
        assert now() == ("II", "prevent")
        seen = seen.answer("damage", "heavy")
        assert now() == ("III", "repair")
        add_repair(other, seen.record, "repair", "Patched", date.today())
        assert now() == ("III", "inspect_work")
        deciding.correct(seen, "Sato", "Seen on site", "IV", {})
        stock_rows(other)  # which works the summary out first
        assert now() == ("IV", "emergency")
        delete_consultation(seen)
        assert now() == (None, "first_inspection")
        bridges.remove_bridge(other, bridges.get_bridge(other, 1))
        bridges.add_bridge(other, "Koi")
        assert list(stock_rows(database)) == ["Koi"]


def test_a_study_shows_at_once(database):
    imported(database, row("a", "I", name="Ayu"))
    assert classes(database) == {"a": "I"}
    studied(database, "safety", "2023-01-01", "test.yaml", safety_index=1.2)
    assert stock_rows(database)["a"]["needs_weight_limit"]


def test_a_change_during_a_refresh_is_not_lost(database, monkeypatch):
    imported(database, row("a", "I"))
    save = standings.save_standings

    def save_late(*arguments):
        imported(database, row("a", "IV", "2023-06"))
        save(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(standings, "save_standings", save_late)
        refreshing.refresh_standings(database)
    assert classes(database) == {"a": "IV"}


def test_a_summary_expires_when_an_action_falls_overdue(database):
    imported(database, row("a", "I", str(date.today().year - 1)))
    stock_rows(database)
    last, method = date(date.today().year + 4, 12, 31), refreshing._method()
    assert standings.changed_bridges(database, method, last)[1] == []
    assert standings.changed_bridges(database, method, last + timedelta(1))[1] == [1]


def test_a_restore_brings_back_the_stock_of_its_time(database, tmp_path):
    imported(database, row("a", "IV"), row("b"))
    back_up(database.path, tmp_path / "b.zip")
    imported(database, row("a", "I", "2024"), row("b"), row("c"))
    assert classes(database) == {"a": "I", "b": "II", "c": "II"}
    restore(tmp_path / "b.zip", database.path)
    assert classes(database) == {"a": "IV", "b": "II"}


def test_a_database_of_format_1_migrates_whole(tmp_path):
    path = tmp_path / "old.db"
    with zipfile.ZipFile(ROOT / "tests/formats/1/backup.zip") as backup:
        (name,) = (name for name in backup.namelist() if name.endswith(".db"))
        with backup.open(name) as source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
    with closing(sqlite3.connect(path)) as old, old:
        old.execute(
            "UPDATE sqlite_sequence SET seq = 7 WHERE name = 'bridges'"
        )  # some were deleted
        names = "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'migrations'"
        before = {}
        for (table,) in old.execute(names).fetchall():
            cursor = old.execute(f"SELECT * FROM {table}")
            before[table] = ", ".join(f'"{c[0]}"' for c in cursor.description), cursor.fetchall()
    with Database(path) as database:
        for table, (columns, rows) in before.items():
            after = [tuple(each) for each in database.rows(f"SELECT {columns} FROM {table}")]
            assert set(rows) <= set(after) if table == "sqlite_sequence" else after == rows, table
        assert database.rows("PRAGMA foreign_key_check") == []
        (summary,) = stock_rows(database).values()
        assert summary["class"]
        added = bridges.add_bridge(database, "New")
        bridges.remove_bridge(database, added)
        assert (added.id, bridges.list_spans(database, added.id)) == (8, [])  # it still cascades


def test_clusters_hold_every_point_once_and_never_hide_a_worse_class():
    names = ["I", "II", None, "III", "IV"] * 400
    frame = pl.DataFrame({"class": names, "name": "x"}).with_row_index("id")
    frame = frame.with_columns(
        latitude=36 + pl.col("id") % 41 / 50, longitude=138 + pl.col("id") % 53 / 50
    )
    for zoom in (0, 8, 12, 18):
        points = [each["properties"] for each in map_features(frame, zoom)["features"]]
        assert sum(point.get("count", 1) for point in points) == 2000
        groups = [point for point in points if "count" in point]
        assert all((g["class"] == "IV") == ("IV" in g["classes"]) for g in groups)
        assert zoom == 18 or all(len(g["classes"]) == 1 for g in groups if g["class"] == "IV")
    inside = frame.filter(pl.col("latitude") < 36.11, pl.col("longitude") < 138.11)
    assert map_features(frame, 12, "137,35,138.11,36.11")["total"] == inside.height
    alone = map_features(frame[:9], 0)["features"][0]
    assert (alone["properties"]["id"], alone["geometry"]["coordinates"]) == (4, [138.08, 36.08])
    assert (
        len(map_features(pl.concat([frame[:1]] * 2), 18)["features"][0]["properties"]["bridges"])
        == 2
    )
