import json
from datetime import date

import pytest
import yaml

from spansage import diagnose, load_kb
from spansage.consultation.consultation import Consultation
from spansage.consultation.dates import PartialDate
from spansage.consultation.exports import case_file
from spansage.decisions.deciding import correct
from spansage.maintenance.history import urgency
from spansage.maintenance.sources import stored_histories
from spansage.maintenance.studies.attaching import sync_consultations
from spansage.maintenance.timeline import Timeline
from spansage.storage.database import Database
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.repairs import add_repair
from spansage.storage.records.studies import remove_study
from support.maintenance import CLASS_III, CLASS_IV, WEAK, inspect, sound, studied

TODAY = date(2025, 1, 15)
UPDATED = {"safety_index": 3.0, "updated_life": "40 ~ 50", "updated_limit_age": "54.9 ~ 64"}


@pytest.fixture
def database(tmp_path):
    with Database(tmp_path / "test.db") as database:
        yield database


def timeline(database, today=TODAY):
    return Timeline.of(stored_histories(database, 1, load_kb())[1], today)


def due(database, today=TODAY):
    actions = timeline(database, today).actions
    return [(a.kind, "at once" if a.at_once else str(a.due)) for a in actions]


def test_a_span_that_nobody_has_seen_is_inspected_first(database):
    find_or_add_span(database, "Ayu", "1")
    assert due(database) == [("first_inspection", "at once")]
    studied(database, "safety", safety_index=1.2)
    assert due(database)[0] == ("emergency", "at once")


def test_a_sound_span_waits_for_its_inspection_and_then_the_load_test(database):
    result = inspect(database, sound()).diagnosis()
    year = 2010 + int(float(result.facts["test_due_age"].value.split()[0]))
    assert result.verdict.class_ == "I"
    assert due(database) == [("periodic_inspection", "2029-06-01"), ("load_test", str(year))]


@pytest.mark.parametrize(
    ("damage", "first"),
    [(CLASS_III, ("repair", "2029-06-01")), (CLASS_IV, ("emergency", "at once"))],
)
def test_the_class_comes_before_whatever_else_is_due(database, damage, first):
    inspect(database, sound(**damage))
    studied(database, "identification", stiffness_loss=5)
    assert due(database)[:2] == [first, ("find_beta", "at once")]


def test_a_later_inspection_that_sees_less_hides_nothing(database):
    inspect(database, sound(**CLASS_IV), 2018)
    inspect(database, dict.fromkeys(sound()), 2024)
    assert due(database)[:3] == [
        ("emergency", "at once"),
        ("complete_inspection", "at once"),
        ("periodic_inspection", "2023-06-01"),
    ]


def test_finding_class_iii_again_does_not_put_off_its_repair(database):
    inspect(database, sound(**CLASS_III), 2019)
    inspect(database, sound(**CLASS_III), 2024)
    line = timeline(database)
    assert line.deadline(line.actions[0]).en == "Overdue (due 2024-06-01)"


def test_a_repair_calls_for_an_inspection_and_only_that_clears_the_class(database):
    record = inspect(database, sound(**CLASS_III), 2020).record
    add_repair(database, record, "monitoring", "Gauges", date(2020, 7, 1))
    assert due(database)[0] == ("repair", "2025-06-01")
    add_repair(database, record, "repair", "Injection", date(2021, 7, 1))
    assert (due(database)[0][0], timeline(database).verdict.class_) == ("inspect_work", "III")
    inspect(database, sound(), 2022)
    assert due(database)[0] == ("periodic_inspection", "2027-06-01")
    kinds = [event.kind for event in timeline(database).events if event.kind != "carbonation"]
    assert kinds == ["inspection", "work", "work", "inspection"]


def test_a_correction_sets_the_class_and_a_later_study_cannot_make_it_milder(database):
    correct(inspect(database, sound()), "Sato", "A pier is scoured", "IV", {})
    assert due(database)[0] == ("emergency", "at once")
    studied(database, "safety", safety_index=2.2)
    assert due(database)[0] == ("emergency", "at once")


def test_a_milder_correction_gives_way_to_a_later_test(database):
    correct(inspect(database, sound(**CLASS_III)), "Sato", "Only the render", "II", {})
    assert due(database)[0] == ("prevent", "2029-06-01")
    studied(database, "safety", safety_index=2.0)
    assert due(database)[:2] == [("restrict", "at once"), ("repair", "2029-06-01")]


def test_each_study_leads_to_the_next(database):
    record = inspect(database, sound(carbonation_depth=None)).record
    assert ("carbonation_test", "2029-06-01") in due(database)
    studied(database, "safety", safety_index=3.0)
    assert due(database)[0] == ("update_forecast", "at once")
    studied(database, "ageing", **UPDATED)
    assert due(database)[1:] == [("plan", "2049"), ("limit", "2064")]
    studied(database, "strengthening", strengthening_outlook="no_plan")
    assert due(database)[0] == ("other_methods", "at once")
    studied(database, "strengthening", strengthening_outlook="planned", strengthening_age=30)
    assert due(database)[1:] == [("strengthen", "2040")]
    assert due(database, date(2041, 1, 1))[1:] == [("strengthen", "2040"), ("limit", "2064")]
    add_repair(database, record, "strengthening", "Cables", date(2024, 12, 1))
    assert due(database)[1:] == [("test_again", "2064")]


def test_a_failed_study_is_called_for_again_and_does_not_displace_a_result(database):
    inspect(database, sound())
    studied(database, "safety", safety_index=1.2)
    studied(database, "safety", failure="no convergence")
    assert {"emergency", "mend_study"} <= dict(due(database)).keys()


def test_studies_feed_the_current_consultation_and_leave_earlier_ones_alone(database, tmp_path):
    earlier, current = (inspect(database, sound(), year).record for year in (2019, 2024))
    studied(database, "safety", safety_index=1.9)
    sync_consultations(database, 1)
    backdated, later = (inspect(database, sound(), year).record for year in (2014, 2025))
    result = Consultation.open(database, current.id).diagnosis()
    remove_study(database, 1)
    sync_consultations(database, 1)
    opened = [Consultation.open(database, r.id) for r in (backdated, earlier, current, later)]
    assert [s.record.summary.class_ for s in opened] == ["I", "I", "III", "I"]
    assert later.summary.class_ == "III"
    assert opened[2].diagnosis() == result

    (tmp_path / "case.yaml").write_text(case_file(opened[2]), encoding="utf-8")
    again = diagnose(tmp_path / "case.yaml")
    assert (again.verdict, again.goals) == (result.verdict, result.goals)


def test_an_old_case_entered_today_keeps_its_year_and_hides_no_test(database):
    inspect(database, sound(), 2023)
    inspect(database, sound(inspection_year=2015), 2024)
    studied(database, "safety", safety_index=1.2)
    sync_consultations(database, 1)
    assert due(database)[0] == ("emergency", "at once")
    assert ("periodic_inspection", "2028-06-01") in due(database)


def test_dates_never_fall_due_late_and_a_year_is_overdue_only_when_it_is_over():
    assert str(PartialDate.of("2024-02-29").after(5)) == "2029-02-28"
    assert PartialDate(1951).after(53.9) == PartialDate(2004)
    assert not PartialDate(2025).is_before(PartialDate(2025, 12, 31))
    assert PartialDate(2025).is_before(PartialDate(2026, 1, 1))


def test_the_severest_class_of_other_rules_is_an_emergency():
    kb = load_kb("nbi_screening")
    assert (urgency(kb, kb.classes[0]), urgency(kb, kb.classes[-1])) == (0, 3)


def test_a_case_without_a_year_is_told_ages(cli, tmp_path):
    case = tmp_path / "case.yaml"
    case.write_text("facts: {age: 41, carbonation_depth: 34.7}", encoding="utf-8")
    assert "By age 53: Load test" in cli("cycle", case).out


def test_a_case_with_studies_reads_the_same_from_its_file_and_once_stored(
    cli, tmp_path, monkeypatch
):
    monkeypatch.setattr("spansage.consultation.dialogue.input_lines", lambda: iter(()))
    case, db = tmp_path / "Ayu.yaml", tmp_path / "test.db"
    studies = [yaml.safe_load(WEAK), {"solver": "ageing", "age": 41}]
    case.write_text(json.dumps({"facts": {"year_built": 1951, "age": 41}, "studies": studies}))
    consulted = cli("consult", case, "--db", db, "--json")
    result, expected = json.loads(consulted.out), diagnose(case).to_dict()
    for run in (*result["solver_runs"], *expected["solver_runs"]):
        del run["study"]
    for each in (result, expected):  # these name the study too
        assert len(each["verdict"].pop("doubts")) == 1
    assert result | {"id": "Ayu"} == expected
    assert (result["class"], "Ayu-ageing-2.yaml" in consulted.err) == ("IV", True)

    sources = ([case], ["--bridge", "Ayu", "--db", db])
    filed, stored = (json.loads(cli("cycle", *s, "--json").out)["actions"] for s in sources)
    assert [(a["kind"], a["due"]) for a in filed] == [(a["kind"], a["due"]) for a in stored]
    assert (filed[0]["kind"], filed[0]["due"]) == ("emergency", "1992")
    assert 'did you mean "Ayu"' in cli("cycle", "--bridge", "Ayuu", "--db", db).err
    assert cli("cycle").status == 2
