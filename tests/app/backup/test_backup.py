import hashlib
import json
import re
import shlex
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import httpx
import pytest

from spansage.backup import restoring, saving
from spansage.storage.database import Database
from spansage.storage.records.bridges import list_bridges
from spansage.storage.users import User, list_users, remove_user, save_user
from support import ROOT
from support.browser import MAX_WAIT_S, serving
from support.decisions import CRACKED, PASSWORD, consult, small_site
from support.small_kb import SMALL_KB, small_text


@pytest.fixture
def site(tmp_path):
    site = small_site(tmp_path)
    with site.database:
        consult(site.database, "中井橋", CRACKED)
        yield site


@pytest.fixture
def backup(site, cli, tmp_path):
    """Made before a second bridge was added and the rules were changed."""
    assert cli("backup", tmp_path / "b.zip", "--db", site.database.path).status == 0
    consult(site.database, "Later", CRACKED)
    rules_of(site.database.path).write_text(small_text(("peak: 20", "peak: 25")), encoding="utf-8")
    return tmp_path / "b.zip"


def rules_of(database):
    return Path(f"{database}.data/kb/small/kb.yaml")


def names_in(path):
    with Database(path) as database:
        return [bridge.name for bridge in list_bridges(database)]


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        trivial = r'"migrations"|"sqlite_sequence".*,0\)|^INSERT.*stock_changes'
        return [line for line in connection.iterdump() if not re.search(trivial, line)]


def state(site):
    files = site.database.path.parent.rglob("*")
    return dump(site.database.path), rules_of(site.database.path).read_bytes(), sorted(files)


def in_another_process(*arguments):
    command = [sys.executable, "-c", "from spansage.cli.main import main; main()", *arguments]
    subprocess.run(command, check=True)


def test_no_acknowledged_write_is_lost_as_a_running_server_is_backed_up_and_restored(
    site, cli, tmp_path
):
    db, acknowledged, stop = site.database.path, [], threading.Event()
    is_writing = threading.Event()

    def client_at(address):
        return httpx.Client(base_url=address, trust_env=False, timeout=MAX_WAIT_S)

    def keep_writing(address):
        with client_at(address) as client:
            while not stop.wait(0.05):
                body = {"bridge": f"B{len(acknowledged)}", "kb": "small"}
                reply = client.post("/api/consultations", json=body)
                acknowledged.append((body["bridge"], reply.status_code))
                is_writing.set()

    with serving(site) as address, client_at(address) as client:

        def rules_in_use():
            return {kb["id"]: kb["hash"] for kb in client.get("/api/kbs").json()}["small"]

        first_rules = rules_in_use()
        (writer := threading.Thread(target=keep_writing, args=(address,))).start()
        try:
            assert is_writing.wait(MAX_WAIT_S)
            assert cli("backup", tmp_path / "b.zip", "--db", db).status == 0
            rules_of(db).write_text(small_text(("peak: 20", "peak: 25")), encoding="utf-8")
            site.registry.add(rules_of(db).parent)
            assert rules_in_use() != first_rules
            client.post("/api/consultations", json={"bridge": "Later", "kb": "small"})
            in_another_process("restore", tmp_path / "b.zip", "--db", db)
        finally:
            stop.set()
            writer.join()
        assert rules_in_use() == first_rules
        served = {each["bridge"] for each in client.get("/api/consultations").json()}
        assert ("中井橋" in served, "Later" in served) == (True, False)
        assert client.get("/consultations/1/result").status_code == 200

    (kept,) = tmp_path.glob("test.db.before-restore-*.zip")
    cli("restore", kept, "--db", tmp_path / "undone.db")
    assert "peak: 25" in rules_of(tmp_path / "undone.db").read_text(encoding="utf-8")
    saved = {name for name, status in acknowledged if status == 201}
    assert saved | {"Later"} <= served | set(names_in(tmp_path / "undone.db"))
    assert saved
    assert max(status for _, status in acknowledged) < 500


def test_a_restore_elsewhere_gives_every_row_and_file(site, cli, tmp_path):
    with site.database.write() as connection:  # a trigger joins these two tables
        connection.execute("INSERT INTO studies VALUES (1, 1, 'a', 'ageing', '', '', '', NULL)")
        connection.execute("INSERT INTO file_contents VALUES ('h', x'00ff')")
        connection.execute("INSERT INTO study_files VALUES (1, 'a.yaml', 'h')")
    save_user(site.database, User("ann", "author"), PASSWORD)
    (site.data_folder / "写真 1.txt").write_bytes(b"\r\n\0")
    said = cli("backup", tmp_path, "--db", site.database.path).out
    assert "1 bridge, 1 consultation, 2 files" in said
    (made,) = tmp_path.glob("test-*.zip")
    assert "is sound" in cli("restore", made, "--check", "--db", tmp_path / "new/x.db").out
    assert not (tmp_path / "new").exists()
    for _ in range(2):
        assert cli("restore", made, "--db", tmp_path / "new/x.db").status == 0
        assert sorted(dump(tmp_path / "new/x.db")) == sorted(dump(site.database.path))
    assert (tmp_path / "new/x.db.data/写真 1.txt").read_bytes() == b"\r\n\0"


def test_a_restore_revives_no_user_and_gives_out_no_number_twice(site, cli, tmp_path):
    database = site.database
    save_user(database, User("gone", "author"), PASSWORD)
    cli("backup", tmp_path / "b.zip", "--db", database.path)
    save_user(database, User("ann", "author"), PASSWORD)
    remove_user(database, User("gone", "author"))
    later = consult(database, "Later", CRACKED).record.id
    assert "users" in cli("restore", tmp_path / "b.zip", "--db", database.path).out
    assert [user.name for user in list_users(database)] == ["ann"]
    assert consult(database, "After", CRACKED).record.id > later


def repacked(change, *, rehash=True):
    def spoil(path):
        with ZipFile(path) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        manifest = json.loads(files.pop("backup.json"))
        change(files, manifest, path.with_suffix(".scratch"))
        if rehash:
            manifest["files"] = {n: hashlib.sha256(data).hexdigest() for n, data in files.items()}
        with ZipFile(path, "w") as archive:
            for name, data in (files | {"backup.json": json.dumps(manifest)}).items():
                archive.writestr(name, data)

    return spoil


def after_sql(statement):
    def change(files, _, scratch):
        scratch.write_bytes(files["spansage.db"])
        with closing(sqlite3.connect(scratch, isolation_level=None)) as connection:
            connection.execute(statement)
        files["spansage.db"] = scratch.read_bytes()
        scratch.unlink()

    return repacked(change)


def with_file(name, data, **options):
    return repacked(lambda files, *_: files.update({name: data}), **options)


def scrambled(data):
    middle = len(data) // 2
    return data[:middle] + b"\xff" * (middle // 2) + data[middle + middle // 2 :]


RULES = "data/kb/small/kb.yaml"
SPOILED = {
    "cut short": (lambda p: p.write_bytes(p.read_bytes()[:-200]), "damaged"),
    "scrambled": (lambda p: p.write_bytes(scrambled(p.read_bytes())), "damaged"),
    "absent": (Path.unlink, "no such file"),
    "another zip": (lambda p: ZipFile(p, "w").close(), "not a backup"),
    "newer": (repacked(lambda _, manifest, __: manifest.update(format=2)), "has format 2"),
    "altered": (with_file(RULES, b"", rehash=False), "has been altered"),
    "incomplete": (repacked(lambda files, *_: files.pop(RULES), rehash=False), "is missing"),
    "climbing": (with_file("data/../../outside", b""), "outside the data folder"),
    "not sqlite": (with_file("spansage.db", b"x" * 5000), "database is damaged"),
    "emptied": (with_file("spansage.db", b""), "not one of Spansage's"),
    "newer tables": (after_sql("INSERT INTO migrations VALUES (999, '999_x', '')"), "999_x"),
    "lost table": (after_sql("DROP TABLE repairs"), "left as it was"),
}


@pytest.mark.parametrize("how", SPOILED)
def test_a_damaged_or_newer_backup_is_refused_and_nothing_changes(site, backup, cli, how):
    spoil, said = SPOILED[how]
    spoil(backup)
    before = state(site)
    outcome = cli("restore", backup, "--db", site.database.path)
    assert (outcome.status, said in outcome.err) == (2, True), outcome.err
    assert state(site)[:2] == before[:2]
    assert [p for p in state(site)[2] if "before-restore" not in p.name] == before[2]


def test_an_older_backup_is_upgraded(site, backup, cli):
    for table in ("decisions", "repairs", "profiles"):
        after_sql(f"DROP TABLE {table}")(backup)
    after_sql("DELETE FROM migrations WHERE number = 50")(backup)
    assert cli("restore", backup, "--db", site.database.path).status == 0
    assert names_in(site.database.path) == ["中井橋"]


def test_a_restore_that_fails_at_its_last_step_is_undone(site, backup, cli, monkeypatch):
    rename = Path.rename

    def refusing(source, target):
        if source.name == restoring.DATA:
            raise PermissionError("in use")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", refusing)
    before = state(site)
    assert "left as it was" in cli("restore", backup, "--db", site.database.path).err
    assert state(site)[:2] == before[:2]


def test_a_damaged_database_is_not_backed_up_and_is_set_aside_by_a_restore(site, backup, cli):
    db, good = site.database.path, backup.read_bytes()
    site.database.close()
    db.write_bytes(ruined := scrambled(db.read_bytes()))
    assert "damaged" in cli("backup", backup, "--db", db).err
    assert backup.read_bytes() == good

    assert "restart" in cli("restore", backup, "--db", db).out
    assert (names_in(db), rules_of(db).read_text(encoding="utf-8")) == (["中井橋"], SMALL_KB)
    (kept,) = db.parent.glob("test.db.before-restore-*")
    assert (kept / db.name).read_bytes() == ruined
    assert "peak: 25" in rules_of(kept / db.name).read_text(encoding="utf-8")


def test_a_backup_starts_again_if_the_rules_are_saved_meanwhile(site, tmp_path, monkeypatch):
    pack, rules = saving.pack, rules_of(site.database.path)

    def pack_and_edit(*arguments):
        pack(*arguments)
        rules.write_text("edited", encoding="utf-8")
        monkeypatch.undo()

    monkeypatch.setattr(saving, "pack", pack_and_edit)
    saving.back_up(site.database.path, tmp_path / "b.zip")
    with ZipFile(tmp_path / "b.zip") as archive:
        assert archive.read(RULES) == b"edited"


def test_the_commands_of_the_manual_run_once_there_is_a_database(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Database(Path("spansage.db")).close()
    lines = re.findall(r"^spansage (.*)", (ROOT / "docs/backup.md").read_text("utf-8"), re.M)
    assert [cli(*shlex.split(line, comments=True)).status for line in lines] == [0] * 4


def test_a_mistaken_name_harms_nothing(site, backup, cli, tmp_path):
    db, other = site.database.path, tmp_path / "other.db"
    with closing(sqlite3.connect(other)) as connection:
        connection.execute("CREATE TABLE theirs (x)")
    before = state(site)
    for arguments, said in [
        (("backup", backup, "--db", tmp_path / "typo.db"), "no such database"),
        (("backup", db, "--db", db), "ends in .zip"),
        (("backup", site.data_folder, "--db", db), "inside the data folder"),
        (("restore", backup, "--db", other), "not one of Spansage's"),
    ]:
        assert said in cli(*arguments).err
    assert state(site) == before
