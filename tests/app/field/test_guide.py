"""The question-by-question guide: what it starts with, and the order of its questions."""

from datetime import date
from itertools import groupby

import pytest

from spansage.consultation.consultation import Consultation
from spansage.consultation.growth import last_findings
from spansage.engine.consultation.state import Progress, evaluate_consultations
from spansage.engine.errors import InputError
from spansage.engine.reading.answers import parse_answers
from spansage.storage.database import Database
from spansage.storage.records.bridges import span_of_bridge
from support.consultations import nakai_facts
from support.field import listed_bridge

CRACKS = ("flexural", "shear", "corrosion", "bond")


@pytest.fixture
def database(tmp_path):
    with Database(tmp_path / "test.db") as database:
        yield database


def test_particulars_are_not_asked_again_and_back_leaves_them(database, road_bridge):
    span = span_of_bridge(database, listed_bridge(database, "Listed", material="rc", form="slab"))
    first = Consultation.start(database, span, road_bridge, inspected_on=date(2020, 6, 1))
    assert first.record.answers == {"inspection_year": 2020, "material": "rc", "form": "slab"}
    with pytest.raises(InputError, match="no answer to go back to"):
        first.back()
    assert "spans" not in first.answer("spans", 2).back().record.answers

    first.reloaded().answer("spans", 1).add_member("slab", "Ds01", {"spalling": "e"})
    second = Consultation.start(database, span, road_bridge, inspected_on=date(2022, 6, 1))
    assert (second.record.answers["spans"], second.record.summary.class_) == (1, None)
    assert last_findings(second, ["Ds01.spalling"])["Ds01.spalling"].answer.en.startswith("e")

    second.answer("material", "pc")  # the list is wrong, and must not silently come back
    third = Consultation.start(database, span, road_bridge, inspected_on=date(2024, 6, 1))
    assert third.state().question.fact == "material"


def test_one_cracks_questions_stay_together_and_the_count_never_rises(rc_bridge):
    facts = nakai_facts(rc_bridge) | {f"{kind}_extent": "few" for kind in CRACKS}
    answers, replies, counts = parse_answers(rc_bridge.facts, facts), {}, []
    while (state := evaluate_consultations(rc_bridge, [Progress(replies)], {})[0]).question:
        replies[state.question.fact] = answers.get(state.question.fact)
        counts.append(len(state.askable))
    kinds = [name.partition("_")[0] for name in replies]
    assert sorted(kind for kind, _ in groupby(kinds) if kind in CRACKS) == sorted(CRACKS)
    assert counts == sorted(counts, reverse=True)
    assert len(counts) <= counts[0]
