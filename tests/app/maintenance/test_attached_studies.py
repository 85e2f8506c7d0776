import io
import re
import time
import zipfile
from datetime import date

import pytest

from spansage import diagnose
from spansage.demo.example_bridges import store_example_bridges
from spansage.engine.errors import InputError
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.library import EXAMPLES
from spansage.maintenance.studies.attaching import attach_studies
from spansage.maintenance.studies.files import UploadedFiles
from spansage.maintenance.studies.running import run_uploaded
from spansage.processes import ResourceLimits
from spansage.storage.records import studies
from spansage.storage.records.bridges import find_or_add_span, list_bridges
from spansage.storage.records.consultations import list_consultations
from spansage.storage.users import User, save_user
from spansage.web.state import AppState
from support.browser import client_of
from support.maintenance import WEAK, studied

DAY = date(2024, 7, 1)


@pytest.fixture
def site(tmp_path):
    site = AppState(tmp_path / "test.db")
    with site.database:
        find_or_add_span(site.database, "Ayu", "1")
        yield site


def queue(site, **files):
    uploads = [(f"{name}.yaml", content) for name, content in files.items()]
    attach_studies(site.database, find_or_add_span(site.database, "Ayu", "1"), uploads, DAY)


def upload(client, *files):
    return client.post(
        "/spans/1/studies", data={"tested_on": str(DAY)}, files=[("files", f) for f in files]
    )


def statuses(site):
    return [study.status for study in studies.list_studies(site.database, 1)]


def wait_for(site, *expected):
    deadline = time.monotonic() + 60
    while statuses(site) != list(expected):
        assert time.monotonic() < deadline, statuses(site)
        time.sleep(0.02)


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (ResourceLimits(seconds=0.05), "0.05 seconds"),
        (ResourceLimits(megabytes=1), "1 MB of memory"),
    ],
)
def test_a_study_past_a_limit_is_stopped_and_says_so(site, limits, cause):
    site.studies.limits = limits
    with client_of(site) as client:
        upload(client, ("a.yaml", WEAK), ("b.yaml", WEAK))
        wait_for(site, "failed", "failed")
        assert client.get("/bridges/1").text.count(f"limit of {cause}") == 2


def test_a_stop_or_a_crash_leaves_nothing_running_and_loses_nothing_that_waits(site):
    queue(site, a=WEAK, b=WEAK, c=WEAK)
    studies.claim_waiting(site.database)  # as a server that was killed leaves it
    with client_of(site) as client:
        wait_for(site, "interrupted", "running", "waiting")
        client.post("/studies/1/run")
        client.post("/studies/2/delete")
        wait_for(site, "running", "waiting")
        assert "may yet raise the class" in client.get("/bridges/1").text
    assert statuses(site) == ["interrupted", "waiting"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ([("a.yaml", b"solver: agein")], "a.yaml:1: unknown solver"),
        ([("a.yaml", b"solver: [")], "not valid YAML"),
        ([("a.yaml", b"facts: {}")], "is a case file"),
        ([("a.csv", b"1,2")], "none of these files is a study"),
        ([("a.yaml", WEAK), ("A.yaml", WEAK)], "two files are named"),
        ([(f"{n}.csv", b"") for n in range(101)], "at most 100 files"),
    ],
)
def test_a_bad_upload_is_refused_and_leaves_nothing(site, files, cause):
    with client_of(site) as client:
        assert cause in upload(client, *files).text
        assert statuses(site) == []


def test_a_corrected_file_runs_again_the_studies_that_read_it(site):
    for name, read in (("a.yaml", {"deck.yaml": b"old: 1"}), ("b.yaml", {})):
        run = studies.StudyRun(studies.StudyResult(name, "modes"), files={name: WEAK, **read})
        studies.add_run(site.database, 1, run, str(DAY))
    queue(site, Deck=b"new: 1")
    assert [s.name for s in studies.list_studies(site.database, 1) if s.is_pending] == ["a.yaml"]
    files = studies.study_files(site.database, 3)
    assert (files["Deck.yaml"], files["a.yaml"], "deck.yaml" in files) == (b"new: 1", WEAK, False)
    for number in (1, 2, 3):
        studies.remove_study(site.database, number)
    assert site.database.rows("SELECT * FROM file_contents") == []


def test_an_inspector_may_fetch_a_finished_study_but_not_remove_it(site):
    run = studies.StudyRun(
        studies.StudyResult("a.yaml", "ageing"), {"ja": "報告"}, {"a.yaml": WEAK}
    )
    studies.add_run(site.database, 1, run, str(DAY))
    studied(site.database, "safety", failure="<script>")
    save_user(site.database, User("ann", "inspector"), "a long password")
    with client_of(site) as client:
        client.post("/login", data={"name": "ann", "password": "a long password"})
        assert client.get("/studies/1/report?lang=ja").text == "報告"
        assert zipfile.ZipFile(io.BytesIO(client.get("/studies/1/files").content)).read("a.yaml")
        assert client.post("/studies/1/delete").status_code == 403
        assert "&lt;script&gt;" in client.get("/bridges/1").text


def files_named(path):
    names = re.findall(r"[\w./-]+\.(?:ya?ml|csv|xml)\b", re.sub("#.*", "", path.read_text("utf-8")))
    return [name for name in names if (path.parent / name).is_file()]


def test_no_example_study_reaches_its_files_outside_the_upload(tmp_path):
    """Each names the real files by their full paths, and none of them is attached."""
    tried = set()
    for path in EXAMPLES.rglob("*.yaml"):
        if (solver := read_yaml(path).get("solver")) and (names := files_named(path)):
            text = path.read_text("utf-8")
            for name in set(names):
                text = text.replace(name, (path.parent / name).resolve().as_posix())
            (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
            run = run_uploaded(tmp_path, "study.yaml", solver)
            assert "is not among the uploaded files" in run.result.failure.en, path
            assert (list(run.files), str(tmp_path) in run.result.failure.en) == (
                ["study.yaml"],
                False,
            )
            tried.add(solver)
    assert len(tried) >= 10


def test_a_study_that_another_names_is_confined_too(tmp_path):
    folder, examples = tmp_path / "upload", EXAMPLES / "structure"
    folder.mkdir()
    (tmp_path / "deck.yaml").write_bytes((examples / "kashitani-deck.yaml").read_bytes())
    inner = (examples / "kashitani-identification.yaml").read_text("utf-8")
    inner = inner.replace("kashitani-deck.yaml", "../deck.yaml")
    (folder / "kashitani-identification.yaml").write_text(inner, encoding="utf-8")
    for name in ("kashitani-safety.yaml", "kashitani-ageing.yaml"):
        (folder / name).write_bytes((EXAMPLES / "reliability" / name).read_bytes())
    failure = run_uploaded(folder, "kashitani-ageing.yaml", "ageing").result.failure.en
    assert failure.startswith('kashitani-identification.yaml:5: "../deck.yaml" is not among')


def test_two_paths_are_never_taken_for_one_upload(tmp_path):
    (tmp_path / "記録_1.csv").touch()
    files = UploadedFiles(tmp_path, tmp_path)
    assert files.find("C:\\east\\記録 1.CSV").name == "記録_1.csv"
    with pytest.raises(InputError, match="would be the same upload"):
        files.find("west/記録 1.csv")


def test_the_demo_has_three_synthetic_bridges_first_and_the_studies_of_a_real_one(site):
    store_example_bridges(site.database)
    stored = list_consultations(site.database)
    records = [record for record in stored if not record.is_whole_bridge]
    whole = sorted((r for r in stored if r.is_whole_bridge), key=lambda r: r.bridge)
    assert [(r.summary.class_, r.summary.complete, r.summary.finished) for r in whole] == [
        (diagnose(EXAMPLES / f"{name}.yaml").verdict.class_, True, True)
        for name in ("slab_bridge", "culvert", "pc_girder_bridge")
    ]
    listed = [bridge.name for bridge in list_bridges(site.database) if bridge.name != "Ayu"]
    assert ["synthetic" in name for name in listed] == [True] * 3 + [False] * 3
    assert [(r.bridge.split()[0], r.inspected_on.year, r.summary.finished) for r in records] == [
        ("Sakura", 1975, True),
        ("Nakai", 1988, True),
        ("Kashitani", 1992, True),
    ]
    queued = [study.solver for study in studies.list_studies(site.database, records[2].span_id)]
    assert queued == ["identification", "safety", "ageing", "strengthening"]


def test_the_demo_leaves_the_users_database_alone(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "spansage.db").write_bytes(b"mine")
    served = []
    monkeypatch.setattr("spansage.web.serving.warm_up", served.append)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: None)
    assert cli("serve", "--demo", "--port", 0).status == 0
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]
    assert not served[0].database.path.exists()
    assert cli("serve", "--demo", "--db", "other.db").status == 2
