"""Every version of a knowledge base that something stored was made with."""

import json
from functools import lru_cache

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.storage.database import Database


def keep_kb(database: Database, kb: KnowledgeBase) -> None:
    if not database.rows("SELECT 1 FROM knowledge WHERE hash = ?", kb.hash):
        with database.write() as connection:
            connection.execute(
                "INSERT OR IGNORE INTO knowledge VALUES (?, ?, ?)",
                (kb.hash, kb.id, json.dumps(dict(kb.sources), ensure_ascii=False)),
            )


@lru_cache(maxsize=16)
def kept_kb(database: Database, kb_hash: str) -> KnowledgeBase:
    query = "SELECT sources FROM knowledge WHERE hash = ?"
    return load_sources(json.loads(database.row("such knowledge base", query, kb_hash)[0]))
