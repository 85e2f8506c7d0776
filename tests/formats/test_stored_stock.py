"""A synthetic town's database, as it was first stored. The files in 2/ are never edited."""

import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

from spansage.storage.column_matches import list_matches
from spansage.storage.database import Database
from spansage.storage.users import log_in
from spansage.web.state import AppState
from support.browser import client_of

BACKUP = Path(__file__).parent / "2" / "backup.zip"
# These are worked out again, or are not restored.
PASSING = {"migrations", "sqlite_sequence", "logins", "standings", "stock_changes"}
SHOWN_BY_PAGE = {
    "/api/imports": ["list.csv"],
    "/bridges/1": ["架空一号橋", "町道1号線", "Patched the soffit", "Planned: "],
    "/consultations/1/clashes": ["Ds01", "e: "],
    "/consultations/1/report": ["Near the north kerb", "data:image/"],
    "/inventories/1": ["架空二号橋"],
    "/plans/1": ["Synthetic plan", 'id="adopted"'],
    "/rules/element_rating/draft": ["graffiti", "A synthetic draft"],
    "/learning/retrainings/1": ["scores.csv", 'id="change-0"'],
    "/panels/1": ["Synthetic panel", "架空二号橋"],
}


def contents(path, columns=None):
    """The columns and the rows of each table; only `columns`, since a migration may add more."""
    with closing(sqlite3.connect(path)) as db:
        tables = {
            name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type='table'")
        }
        columns = columns or {
            table: ", ".join(f'"{row[1]}"' for row in db.execute(f"PRAGMA table_info({table})"))
            for table in tables - PASSING
        }
        return columns, {t: set(db.execute(f"SELECT {c} FROM {t}")) for t, c in columns.items()}


def test_it_opens_and_is_restored_whole(cli, tmp_path):
    with zipfile.ZipFile(BACKUP) as backup:
        on_disk = Path(backup.extract("spansage.db", tmp_path))
    columns, rows = contents(on_disk)
    Database(on_disk).close()
    assert contents(on_disk, columns)[1] == rows
    restored = tmp_path / "restored.db"
    assert cli("restore", BACKUP, "--db", restored).status == 0
    assert contents(restored, columns)[1] == rows

    site = AppState(restored)
    with client_of(site) as client:
        token = log_in(site.database, "author", "fixture password", "test")
        client.headers["authorization"] = f"Bearer {token}"
        assert client.get("/api/consultations/1/result").json()["class"] == "IV"
        assert [each["class"] for each in client.get("/api/bridges").json()["items"]] == [
            "IV",
            "III",
        ]
        assert list_matches(site.database)[0].choices["乙"] == "field:recorded_class"
        for path, texts in SHOWN_BY_PAGE.items():
            page = client.get(path).text
            assert [text for text in texts if text not in page] == [], path
