"""Every version of a knowledge base that something stored was made with."""

import json
import threading
from functools import lru_cache

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.text import Text
from spansage.storage.database import Database

_LOADING = threading.Lock()


def store_kb(database: Database, kb: KnowledgeBase) -> None:
    """Store this version of a knowledge base, unless it is stored already."""
    if not database.rows("SELECT 1 FROM knowledge WHERE hash = ?", kb.hash):
        database.execute(
            "INSERT OR IGNORE INTO knowledge VALUES (?, ?, ?)",
            kb.hash,
            kb.id,
            json.dumps(dict(kb.sources), ensure_ascii=False),
        )


def load_stored_kb(database: Database, kb_hash: str) -> KnowledgeBase:
    """Load a stored version. Every caller gets the same object, so it is compiled only once."""
    with _LOADING:
        return _load(database, kb_hash)


@lru_cache(maxsize=32)
def _load(database: Database, kb_hash: str) -> KnowledgeBase:
    query = "SELECT sources FROM knowledge WHERE hash = ?"
    what = Text("such knowledge base", "指定された知識ベース")
    return _parsed(database.row(what, query, kb_hash)[0])


@lru_cache(maxsize=32)
def _parsed(sources: str) -> KnowledgeBase:
    return load_sources(json.loads(sources))
