"""Input past a limit of docs/limits.md is refused, in a process capped in memory and CPU time."""

import gzip
import json
import shutil
import subprocess
import sys
import zipfile

import polars as pl
import pytest

from spansage import InputError
from spansage.library import EXAMPLES, SHIPPED_KBS
from spansage.stock.importing import preview_import
from support.forms import write_blank
from support.small_kb import SMALL_KB

pytest.importorskip("resource", reason="the caps need POSIX")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from spansage.cli.main import main
main(sys.argv[1:])
"""
MB = 2**20
HEADER = b"id,shear_width\n"


def written(name, content):
    def write(folder):
        (folder / name).write_bytes(content().encode() if callable(content) else content.encode())
        return name

    return write


def sparse(name, opening, size):
    def write(folder):
        with (folder / name).open("wb") as file:
            file.write(opening)
            file.truncate(size)
        return name

    return write


def gzipped(opening, piece, megabytes):
    def write(folder):
        member = gzip.compress(piece * (MB // len(piece)), compresslevel=1)
        (folder / "table.gz").write_bytes(gzip.compress(opening) + member * megabytes)
        return "table.gz"

    return write


def rules(more):
    def write(folder):
        (folder / "kb.yaml").write_text(SMALL_KB)
        (folder / "more.yaml").write_text(more())
        return "."

    return write


def swollen_workbook(folder):
    with zipfile.ZipFile(folder / "table.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("[Content_Types].xml", "<Types/>")
        book.writestr("xl/workbook.xml", "<workbook/>")
        with book.open("xl/sharedStrings.xml", "w") as strings:
            strings.write(b" " * MB)
        book.infolist()[-1].file_size = 2000 * MB
    return "table.xlsx"


def swollen_model(folder):
    shutil.copytree(SHIPPED_KBS / "rc_bridge", folder / "rules")
    sparse("rules/neuro.safetensors", b"", 10**10)(folder)
    return "rules"


def swollen_record(folder):
    sparse("record.AT2", b"NPTS= 1", 10**10)(folder)
    return written("study.yaml", "solver: ground_motion\nrecord: record.AT2")(folder)


def alias_bomb():
    levels = (f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(20))
    return "a0: &a0 [x]\n" + "".join(levels)


def many_wrong_facts():
    return "facts:\n" + "".join(f"  shear_width_{n}: 1\n" for n in range(100_000))


def deep_goals():
    links = "".join(f"  g{n + 1}: {{from: {{g{n}: {{}}}}}}\n" for n in range(1000))
    return "goals:\n  g0: {from: {cracking: {}}}\n" + links


def facts(count, choices="[a, b]"):
    return "facts:\n" + "".join(f"  f{n}: {{ask: A, choices: {choices}}}\n" for n in range(count))


def vast_table():
    when = ", ".join(f"f{n}: a" for n in range(8))
    rule = f"{{if: {{{when}}}, then: {{peak: 1, below: 1, above: 1}}}}"
    return facts(8, list("abcdefghij")) + f"goals: {{g: {{tables: [{{id: t, rules: [{rule}]}}]}}}}"


def vast_deck():
    deck = (EXAMPLES / "structure" / "skew-continuous.yaml").read_text("utf-8")
    return deck.replace("deck:\n", "deck:\n  divisions: 100000\n", 1)


DIAGNOSE, BATCH, SOLVE = ["diagnose"], ["batch"], ["solve"]
WITH_RULES = ["diagnose", "--example", "nakai", "--kb"]
PAST_A_LIMIT = {
    "file size": (DIAGNOSE, sparse("case.yaml", b"id: a", 10**10), "limit of 8 MB"),
    "nesting": (DIAGNOSE, written("case.yaml", "[" * 10**5), "nest"),
    "aliases": (DIAGNOSE, written("case.yaml", alias_bomb), "every alias is expanded"),
    "faults": (DIAGNOSE, written("case.yaml", many_wrong_facts), "more faults"),
    "goal levels": (WITH_RULES, rules(deep_goals), "levels deep"),
    "facts": (WITH_RULES, rules(lambda: facts(10_000)), "more than 2,000 facts"),
    "table cells": (WITH_RULES, rules(vast_table), "combinations of terms"),
    "columns": (BATCH, written("t.csv", ("a," * 20_000 + "\n") * 2), "16,384"),
    "line length": (BATCH, gzipped(HEADER, b"x", 2000), "line"),
    "rows": (BATCH, gzipped(HEADER, b"1,1\n", 2000), "rows"),
    "table read whole": (BATCH, gzipped(b'[{"id": 1}', b" ", 2000), "512 MB"),
    "workbook": (BATCH, swollen_workbook, "1,024 MB"),
    "JSON nesting": (BATCH, written("t.json", '[{"a":' * 10**5), "nest"),
    "model": (["diagnose", "--model", "neuro", *WITH_RULES[1:]], swollen_model, "limit of 512 MB"),
    "record": (SOLVE, swollen_record, "limit of 64 MB"),
    "deck": (SOLVE, written("study.yaml", vast_deck), "divisions"),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_within_the_caps(limit, tmp_path):
    command, write, message = PAST_A_LIMIT[limit]
    arguments = [sys.executable, "-c", CAPPED, *command, write(tmp_path)]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == (2, ""), done.stderr[-500:]
    assert message in done.stderr


def many_parts(folder):
    with zipfile.ZipFile(write_blank(folder / "blank.xlsx"), "a") as book:
        for n in range(200):
            book.writestr(f"xl/{n}.xml", "")
    return "blank.xlsx"


def vast_programme(folder):
    written("list.csv", "id,state,area (m2)\n" + "B,II,9\n" * 200_001)(folder)
    return written("plan.yaml", "solver: programme\nbridges: list.csv\nbudget: 1")(folder)


def wide_features():
    own = {"橋名": "甲橋"} | {f"c{n}": 1 for n in range(16_384)}
    return json.dumps({"type": "Feature", "geometry": None, "properties": own})


IMPORT = ["stock", "import", "--yes"]
WITH_BLANK = ["forms", "--example", "culvert", "--out", "forms.xlsx", "--blank"]
PAST_A_READERS_LIMIT = {
    "SNBI nesting": (IMPORT, written("t.json", '[{"BID01": "A", "Elements":' * 10**4), "nest"),
    "GeoJSON columns": (IMPORT, written("t.geojson", wide_features), "16,384"),
    "remark": (BATCH, written("t.csv", "橋名,判定区分,所見\n甲橋,1," + "腐食" * 5001), "10,000"),
    "damage text": (
        [*BATCH, "--kb", "road_bridge"],
        written("t.csv", "id,損傷\nB1," + "主桁 腐食-e、" * 5000),
        "32,767",
    ),
    "blank workbook": (WITH_BLANK, sparse("blank.xlsx", b"PK", 10**10), "10 MB"),
    "parts of a blank workbook": (WITH_BLANK, many_parts, "too large"),
    "programme": (SOLVE, vast_programme, "200,000"),
}


@pytest.mark.parametrize("limit", PAST_A_READERS_LIMIT)
def test_input_past_a_readers_limit_is_refused(limit, cli, tmp_path, monkeypatch):
    """These are small enough to need no caps. tests/app/field has the limits of offline answers."""
    command, write, message = PAST_A_READERS_LIMIT[limit]
    monkeypatch.chdir(tmp_path)
    done = cli(*command, write(tmp_path))
    assert (bool(done.status), message in done.err) == (True, True), done.err[-500:]


def test_too_long_a_list_is_not_imported():
    with pytest.raises(InputError, match="200,000"):
        preview_import(None, pl.DataFrame({"id": range(200_001)}))
