import shutil
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from spansage import InputError
from spansage.storage import database as module
from spansage.storage.database import Database
from spansage.storage.records.bridges import add_bridge, list_bridges
from support.browser import MAX_WAIT_S


@pytest.fixture
def migrations(tmp_path, monkeypatch):
    folder = shutil.copytree(module.MIGRATIONS, tmp_path / "migrations")
    monkeypatch.setattr(module, "MIGRATIONS", folder)
    return folder


def test_a_migration_that_fills_a_gap_is_applied_later_and_keeps_the_data(tmp_path, migrations):
    (migrations / "900_late.sql").write_text("CREATE TABLE late (x);", encoding="utf-8")
    with Database(tmp_path / "a.db") as database:
        add_bridge(database, "中井橋")
    (migrations / "800_gap.sql").write_text("CREATE TABLE gap (x);", encoding="utf-8")
    with Database(tmp_path / "a.db") as database:
        assert database.rows("SELECT * FROM gap, late") == []
        assert [bridge.name for bridge in list_bridges(database)] == ["中井橋"]


def test_a_migration_that_fails_leaves_nothing_behind(tmp_path, migrations):
    script = migrations / "900_broken.sql"
    script.write_text("CREATE TABLE half (x);\nNONSENSE;", encoding="utf-8")
    with pytest.raises(InputError, match="syntax error"):
        Database(tmp_path / "a.db")
    script.write_text("CREATE TABLE half (x);", encoding="utf-8")
    Database(tmp_path / "a.db").close()


def test_a_newer_database_is_refused_by_name(tmp_path, migrations):
    (script := migrations / "900_future.sql").write_text("SELECT 1;", encoding="utf-8")
    Database(tmp_path / "a.db").close()
    script.unlink()
    with pytest.raises(InputError, match=r"newer format \(900_future\)"):
        Database(tmp_path / "a.db")


def test_a_database_that_another_program_holds_says_that_nothing_was_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "LOCK_WAIT_S", 0)
    with Database(tmp_path / "a.db") as database, closing(sqlite3.connect(database.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(InputError, match="nothing was saved"):
            add_bridge(database, "A")


def test_other_files_are_refused_and_left_as_they_are(tmp_path):
    (tmp_path / "notes.txt").write_text("Some notes. " * 50, encoding="utf-8")
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE theirs (x)")
    for path in (tmp_path / "notes.txt", tmp_path / "other.db"):
        before = path.read_bytes()
        with pytest.raises(InputError, match="cannot be used as a database"):
            Database(path)
        assert path.read_bytes() == before


def test_waiting_writes_share_a_commit_and_one_that_fails_is_undone_alone(tmp_path):
    def insert(*numbers):
        def write(connection):
            connection.executemany("INSERT INTO numbers VALUES (?)", [(n,) for n in numbers])
            seen_outside.append(database.rows("SELECT count(*) FROM numbers")[0][0])

        return pool.submit(database.write_in_group, write)

    def together(*writes):
        deadline = time.monotonic() + MAX_WAIT_S
        with database.write():
            futures = [insert(*numbers) for numbers in writes]
            while database._grouped.qsize() < len(writes) and time.monotonic() < deadline:
                time.sleep(0.001)
        return [future.exception() for future in futures]

    seen_outside = []
    with Database(tmp_path / "a.db") as database, ThreadPoolExecutor(3) as pool:
        database.execute("CREATE TABLE numbers (n UNIQUE)")
        assert together([1], [2], [3]) == [None] * 3
        assert seen_outside == [0, 0, 0]
        first, repeating, last = together([4], [5, 1], [6])
        assert (first, last) == (None, None)
        assert isinstance(repeating, sqlite3.IntegrityError)
        assert sorted(n for (n,) in database.rows("SELECT n FROM numbers")) == [1, 2, 3, 4, 6]
