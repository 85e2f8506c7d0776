"""Spans to put on a timeline, and studies that are quick to run."""

from datetime import date
from functools import cache

from spansage import load_kb
from spansage.consultation.consultation import Consultation, read_replies
from spansage.consultation.evaluation_queue import consultation_state
from spansage.engine.consultation.state import Progress
from spansage.engine.text import Text
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.studies import StudyResult, StudyRun, add_run
from support.consultations import sound_answer

CLASS_III = {"girder_cracks": "yes", "shear_extent": "few", "shear_width": 0.45}
CLASS_IV = {"girder_cracks": "yes", "shear_extent": "many", "shear_width": 3}
WEAK = b"solver: ageing\nage: 41\ncarbonation_depth: 35 mm\ntest: {beta: {bending: 1.2, shear: 2}}"


@cache
def sound(**changes):
    """A full inspection of a bridge that was built in 2010, and is sound but for the changes."""
    kb, facts = load_kb(), {"age": 12, **changes}
    while pending := consultation_state(kb, Progress(read_replies(kb, facts))).pending:
        facts |= {name: sound_answer(kb, name) for name in pending}
    return {name: value for name, value in facts.items() if name != "age"}


def inspect(database, facts, year=2024, span="1"):
    where = find_or_add_span(database, "Ayu", span)
    return Consultation.start(database, where, load_kb(), facts, inspected_on=date(year, 6, 1))


def studied(database, solver, on="2024-07-01", name=None, failure="", **facts):
    """Stores a result as if its study had been run."""
    result = StudyResult(name or f"{solver}.yaml", solver, facts=facts, failure=Text(failure))
    add_run(database, find_or_add_span(database, "Ayu", "1").id, StudyRun(result), on)
