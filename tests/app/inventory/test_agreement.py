"""A row in a batch is the same case through `diagnose`, wherever it is worked out."""

import json
import shutil

import psutil
import pytest
from polars.testing import assert_frame_equal

from spansage import diagnose, load_kb
from spansage.engine.inference.findings import MIN_CASES_COMPILED
from spansage.inventory.cluster import cluster, local_cluster
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.running import run_batch, threads
from spansage.library import example_path, kb_folder, shipped_kbs
from spansage.neuro import MODEL_FILE
from support.inventories import results_of, table_of, written
from support.random_cases import facts_of, random_findings


def assert_same(row, result):
    verdict = result.verdict
    assert row["error"] is None
    assert row["class"] == verdict.class_
    assert (row["status"] == "out_of_scope") == (not verdict.in_scope)
    assert (row["status"] == "assessed") == verdict.complete
    if verdict.reasons and verdict.class_ != load_kb(result.kb.id).classes[0]:
        assert row["reason"] == verdict.reasons[0].text["en"]
    for name, goal in result.goals.items():
        assert row[name] == (pytest.approx(goal.score, abs=1e-9) if goal.known else None)
        assert row.get(f"{name}_rating") == pytest.approx(goal.rating)
    tops = [result.goals[name] for name in result.top_goals]
    assert row["fuzziness"] == pytest.approx(
        max((g.fuzziness for g in tops if g.known), default=None)
    )
    actions = {key: value for key, value in row.items() if key.endswith("_action") and value}
    assert actions == {f"{part}_action": a.label["en"] for part, a in result.actions.items()}


# Bridges with members are held equal in test_member_tables.py.
@pytest.mark.parametrize("name", sorted(set(shipped_kbs()) - {"road_bridge"}))
def test_a_row_equals_the_same_case_diagnosed_alone(tmp_path, name):
    kb, cases = load_kb(name), []
    for seed, unknown_share in enumerate((0, 0.15, 0.7)):
        findings = random_findings(kb, 10, seed, unknown_share=unknown_share)
        cases += [facts_of(kb, findings, case) for case in range(findings.count)]
    cases += [{}, cases[0] | {"year_built": "S30~S45"}]
    # Repeated until the batch takes the compiled path, which `diagnose` never does.
    results = results_of([table_of(tmp_path, cases * (MIN_CASES_COMPILED // len(cases) + 1))], kb)
    for case, row in zip(cases, results.tail(len(cases)).to_dicts(), strict=True):
        assert_same(row, diagnose(case, kb))


def test_a_solver_that_needs_only_the_row_runs_in_a_batch(tmp_path):
    cases = [{"age": 70, "carbonation_depth": 60}, {"age": 70}]
    rows = results_of([table_of(tmp_path, cases)], "rc_bridge").to_dicts()
    assert "forecast_life" in diagnose(cases[0]).facts
    assert rows[0]["class"] != rows[1]["class"]
    for case, row in zip(cases, rows, strict=True):
        assert_same(row, diagnose(case))


def test_a_learned_model_scores_a_row_as_it_scores_the_case(cli, tmp_path):
    from spansage.learning.neuro.model import NeuroModel
    from spansage.learning.neuro.storing import model_bytes

    folder = shutil.copytree(kb_folder("element_rating"), tmp_path / "kb")
    kb = load_kb(folder)
    model = NeuroModel(kb)
    (folder / MODEL_FILE).write_bytes(model_bytes(model))
    facts = {"deck_cs2": 5, "deck_cs3": 0, "deck_cs4": 1}
    table, options = table_of(tmp_path, [facts]), ("--kb", folder, "--model", "neuro", "--json")
    (row,) = json.loads(cli("batch", table, *options).out)["results"]
    case = written(tmp_path, json.dumps({"facts": facts}), "case.yaml")
    score = json.loads(cli("diagnose", case, *options).out)["goals"]["deck"]["score"]
    assert row["deck"] == pytest.approx(score, abs=1e-3)
    assert row["deck"] != pytest.approx(diagnose(facts, kb).goals["deck"].score, abs=0.1)
    with threads() as workers:  # as a cluster would receive it
        sent = run_batch(
            Inventory([table], kb), RowEvaluator(kb, model=model), workers._replace(remote=True)
        )
    assert sent.results.to_dicts() == [row]


@pytest.fixture
def studied(tmp_path):
    """Forty rows, most with a study, and so four chunks."""
    shutil.copy(example_path("ageing_updated"), tmp_path / "tested.yaml")
    studies = ["tested.yaml", "", "tested.yaml", "absent.yaml", "tested.yaml"] * 8
    cases = [
        {"age": 41 + n, "girder_crack_grade": "a", "studies": s} for n, s in enumerate(studies)
    ]
    return table_of(tmp_path, cases)


def test_a_study_gives_facts_to_its_own_row_only(tmp_path, studied):
    rows = results_of([studied], "rc_bridge").to_dicts()
    case = "facts: {age: 41, girder_crack_grade: a}\nstudies: [tested.yaml]"
    assert_same(rows[0], diagnose(written(tmp_path, case, "case.yaml")))
    assert_same(rows[1], diagnose({"age": 42, "girder_crack_grade": "a"}))
    assert rows[0]["girder_strength"] < rows[1]["girder_strength"]
    assert 'table.csv:5: column "studies": the file "absent.yaml" is not found' in rows[3]["error"]


def test_dask_gives_the_local_result_even_when_a_worker_is_killed(studied, rc_bridge):
    with local_cluster(2) as started, cluster(started.scheduler_address) as workers:
        ours = [
            psutil.Process(),
            *(psutil.Process(nanny.pid) for nanny in started.workers.values()),
        ]
        sockets = [s for process in ours for s in process.net_connections() if s.status == "LISTEN"]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        killed = []

        def kill_a_busy_worker(rows, share):
            for worker in list(started.scheduler.workers.values()):
                if worker.processing and not killed:
                    killed.append(psutil.Process(started.workers[worker.name].pid))
                    killed[0].kill()

        inventory = Inventory([studied], rc_bridge)
        batch = run_batch(inventory, RowEvaluator(rc_bridge), workers, kill_a_busy_worker)
    assert killed
    assert_frame_equal(batch.results, results_of([studied], rc_bridge), check_exact=True)
