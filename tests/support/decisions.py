"""A server with the small rules, and consultations to decide on."""

from datetime import date

from spansage.consultation.consultation import Consultation
from spansage.storage.records.bridges import find_or_add_span
from spansage.web.state import AppState
from support.small_kb import SMALL_KB, small_kb

CRACKED = {"extent": "many", "width": 0.4, "leaking": "yes"}
SOUND = {"extent": "few", "width": 0.05, "leaking": "no"}
PASSWORD = "a long enough password"


def small_site(folder):
    """The rules lie in its data folder, as ones edited in the browser do."""
    rules = folder / "test.db.data" / "kb" / "small"
    rules.mkdir(parents=True)
    (rules / "kb.yaml").write_text(SMALL_KB, encoding="utf-8")
    return AppState(folder / "test.db")


def consult(database, bridge, facts, kb=None, year=2020):
    span = find_or_add_span(database, bridge, "1")
    return Consultation.start(
        database, span, kb or small_kb(), facts, inspected_on=date(year, 6, 1)
    )
