"""The example bridges, for `serve --demo`."""

from datetime import date

from spansage.cases import read_case
from spansage.consultation.consultation import Consultation
from spansage.consultation.dates import year_inspected
from spansage.consultation.evaluation_queue import consultation_state
from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.state import Progress
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written
from spansage.library import example_path, load_kb
from spansage.maintenance.studies.attaching import attach_studies
from spansage.storage.database import Database
from spansage.storage.records.bridges import add_bridge, list_spans

_BRIDGES = {
    "nakai": "Nakai bridge 旧中井橋",
    "sakura": "Sakura bridge 旧桜橋",
    "kashitani": "Kashitani bridge 旧樫谷橋",
}
_LOCATION = "Hyogo 兵庫県 · Morikawa (1994); days and months assumed"
_KASHITANI_FILES = ("deck", "identification", "safety", "ageing", "strengthening")


def load_demo(database: Database) -> None:
    """Store the example bridges. Kashitani's studies are only queued, so that this is quick."""
    kb = load_kb()
    for example, name in _BRIDGES.items():
        answers = read_case(example_path(example), kb).answers
        inspected = year_inspected(answers)
        day = date(inspected.year, 10, 1) if inspected else date.today()
        (span,) = list_spans(database, add_bridge(database, name, _LOCATION).id)
        facts = {fact: as_written(kb.facts[fact], answer) for fact, answer in answers.items()}
        Consultation.start(database, span, kb, facts | _unknown(kb, answers), inspected_on=day)
        if example == "kashitani":
            paths = [example_path(f"kashitani-{part}") for part in _KASHITANI_FILES]
            attach_studies(database, span, [(p.name, p.read_bytes()) for p in paths], day)


def _unknown(kb: KnowledgeBase, answers: Replies) -> dict[str, None]:
    """Answer "don't know" to every question that the thesis leaves open."""
    unknown: dict[str, None] = {}
    while pending := consultation_state(kb, Progress({**answers, **unknown})).pending:
        unknown |= dict.fromkeys(pending)
    return unknown
