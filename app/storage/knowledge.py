"""Every version of a knowledge base that something stored was made with."""

import json
import threading
from functools import lru_cache

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.storage.database import Database

_LOADING = threading.Lock()


def store_kb(database: Database, kb: KnowledgeBase) -> None:
    if not database.rows("SELECT 1 FROM knowledge WHERE hash = ?", kb.hash):
        with database.write() as connection:
            connection.execute(
                "INSERT OR IGNORE INTO knowledge VALUES (?, ?, ?)",
                (kb.hash, kb.id, json.dumps(dict(kb.sources), ensure_ascii=False)),
            )


def load_stored_kb(database: Database, kb_hash: str) -> KnowledgeBase:
    """Every caller gets the same object, so what is compiled for it is compiled once."""
    with _LOADING:
        return _load(database, kb_hash)


@lru_cache(maxsize=32)
def _load(database: Database, kb_hash: str) -> KnowledgeBase:
    query = "SELECT sources FROM knowledge WHERE hash = ?"
    return _parsed(database.row("such knowledge base", query, kb_hash)[0])


@lru_cache(maxsize=32)
def _parsed(sources: str) -> KnowledgeBase:
    return load_sources(json.loads(sources))
