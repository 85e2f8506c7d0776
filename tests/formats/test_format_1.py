"""What users stored with format 1 opens whole. The files in 1/ are never edited.

The expected values are those of the release that wrote the files: regression checks, no more.
"""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

from spansage import diagnose, solve
from spansage.storage.users import log_in
from spansage.web.state import AppState
from support.browser import client_of

STORED = Path(__file__).parent / "1"
WET_AND_WIDE = {"crack_width": 0.6, "leakage": "wet"}
SHOWN_BY_PAGE = {
    "/bridges/1": ["架空橋 (synthetic)", "Bonded steel plates"],
    "/consultations/1/result": ["The crack is growing", "Engineer A"],
    "/consultations/1/report": ["Near the north bearing", "data:image/"],
    "/studies/1/report": ["Ageing"],
    "/inventories/1": ["007"],
    "/inventories/1/rows/0": ["0.5 mm"],
    "/learning/rc_bridge/teachers.csv": ["Engineer A"],
    "/rules/element_rating/history": ["Narrowed"],
}


@pytest.mark.parametrize(
    ("folder", "model", "score"),
    [("rules", "rules", 40.0), ("learned", "rules", 36.984), ("learned", "neuro", 29.919)],
)
def test_knowledge_bases_and_models(folder, model, score):
    result = diagnose(WET_AND_WIDE, STORED / folder, model=model)
    assert result.goals["cracking"].score == pytest.approx(score, abs=0.01)


def test_the_cases_of_a_knowledge_base(cli):
    assert cli("test", STORED / "rules", "--strict").status == 0


def test_a_case_with_a_study():
    result = diagnose(STORED / "case.yaml")
    assert (result.verdict.class_, result.facts["corrosion_width"].value) == ("III", 3)
    assert result.facts["forecast_beta"].value == pytest.approx(2.5, abs=0.01)


def test_studies_with_a_deck_and_a_fault_tree():
    modes = solve(STORED / "modes.yaml").results["modes"]
    assert modes[0]["frequency_hz"] == pytest.approx(9.948, abs=0.01)
    assert solve(STORED / "fault_tree.yaml").results["probability"] == pytest.approx(0.19)


def test_a_mapping(cli):
    files = [STORED / "inventory.csv", "--mapping", STORED / "mapping.yaml"]
    rows = json.loads(cli("batch", *files, "--kb", STORED / "rules", "--json").out)["results"]
    assert [(row["id"], row["class"]) for row in rows] == [("007", "I"), ("008", "III")]


def test_a_teacher_table(cli, tmp_path):
    cli("learn", STORED / "teachers.csv", "--kb", STORED / "rules", "--out", tmp_path / "new")
    assert 30 < diagnose(WET_AND_WIDE, tmp_path / "new").goals["cracking"].score < 40


@pytest.mark.parametrize("route", ["restored", "as it lay on the disk"])
def test_a_database_with_its_folder_and_backup(cli, tmp_path, route):
    database = tmp_path / "spansage.db"
    if route == "restored":
        assert cli("restore", STORED / "backup.zip", "--db", database).status == 0
    else:
        with zipfile.ZipFile(STORED / "backup.zip") as backup:
            backup.extractall(tmp_path)
        shutil.move(tmp_path / "data", tmp_path / "spansage.db.data")
    site = AppState(database)
    with client_of(site) as client:
        token = log_in(site.database, "author", "fixture password", "test")
        client.headers["authorization"] = f"Bearer {token}"
        result = client.get("/api/consultations/1/result").json()
        assert (result["class"], result["facts"]["forecast_beta"]["value"]) == ("III", 2.5)
        assert result["goals"]["shear_cracking"]["score"] == pytest.approx(47.793, abs=0.001)
        for path, texts in SHOWN_BY_PAGE.items():
            page = client.get(path).text
            assert [text for text in texts if text not in page] == [], path
        tables = [t for g in site.registry.get("element_rating").goals.values() for t in g.tables]
        assert tables[0].rules[0].then.below == 19
