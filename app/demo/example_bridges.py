"""The bridges of the example case files: three synthetic ones, and three of the thesis."""

from datetime import date

from spansage.cases import named_kb, read_case
from spansage.consultation.consultation import Consultation
from spansage.consultation.dates import year_inspected
from spansage.consultation.evaluation_queue import consultation_state
from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.state import Progress
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.maintenance.studies.attaching import attach_studies
from spansage.storage.database import Database
from spansage.storage.records.bridges import add_bridge, get_span, list_spans
from spansage.storage.stock.particulars import edit_particulars

_SYNTHETIC_BRIDGES = {
    "slab_bridge": "Example 1: slab bridge (synthetic) 床版橋（合成データ）",
    "culvert": "Example 2: box culvert (synthetic) 溝橋（合成データ）",
    "pc_girder_bridge": "Example 3: PC girder bridge (synthetic) PC桁橋（合成データ）",
}
_PARTICULARS = {"length_m": "bridge_length", "width_m": "bridge_width"}
_SYNTHETIC = "Not a real bridge · 実在しない橋"
_BRIDGES = {
    "nakai": "Nakai bridge 旧中井橋",
    "sakura": "Sakura bridge 旧桜橋",
    "kashitani": "Kashitani bridge 旧樫谷橋",
}
_LOCATION = "Hyogo 兵庫県 · Morikawa (1994); days and months assumed"
_KASHITANI_FILES = ("deck", "identification", "safety", "ageing", "strengthening")


def store_example_bridges(database: Database) -> None:
    """Store the example bridges. Kashitani's studies are only queued."""
    for example, name in _SYNTHETIC_BRIDGES.items():
        record = _store(database, example, name, _SYNTHETIC).record
        given = {key: record.facts[fact] for key, fact in _PARTICULARS.items()}
        edit_particulars(database, record.bridge_id, given)  # a plan needs their sizes
    for example, name in _BRIDGES.items():
        record = _store(database, example, name, _LOCATION).record
        if example == "kashitani":
            paths = [example_path(f"kashitani-{part}") for part in _KASHITANI_FILES]
            files = [(path.name, path.read_bytes()) for path in paths]
            attach_studies(database, get_span(database, record.span_id), files, record.inspected_on)


def _store(database: Database, example: str, name: str, location: str) -> Consultation:
    """Store an example as a bridge with one finished consultation."""
    path = example_path(example)
    kb = load_kb(named_kb(path) or DEFAULT_KB)
    answers = read_case(path, kb).answers
    inspected = year_inspected(answers)
    day = date(inspected.year, 10, 1) if inspected else date.today()
    spans = int(answers["spans"].low) if "spans" in answers else 1
    span = list_spans(database, add_bridge(database, name, location, spans).id)[0]
    facts = {fact: as_written(kb.facts[fact], answer) for fact, answer in answers.items()}
    return Consultation.start(database, span, kb, facts | unanswered(kb, answers), inspected_on=day)


def unanswered(kb: KnowledgeBase, answers: Replies) -> dict[str, None]:
    """Answer "don't know" to every question that the example leaves open."""
    unknown: dict[str, None] = {}
    while pending := consultation_state(kb, Progress({**answers, **unknown})).pending:
        unknown |= dict.fromkeys(pending)
    return unknown
