"""Every version of a knowledge base that something stored was made with."""

import json
import threading
from functools import lru_cache
from weakref import WeakSet

from spansage.engine.approval.files import APPROVALS_FILE
from spansage.engine.approval.records import approvals_of
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import Conflict

_LOADING = threading.Lock()
_APPROVED_ONLY: WeakSet[Database] = WeakSet()
_NOT_APPROVED = Text(
    "this server diagnoses only with approved rules, and {kb} is not approved; "
    "an author can approve it under Rules",
    "このサーバーは承認済みのルールでのみ診断します。{kb} は未承認です。"
    "編集者が「ルール」のページで承認できます",
)


def require_approval(kb: KnowledgeBase) -> None:
    """Raise Conflict unless an approval stands for these rules."""
    if not approvals_of(kb):
        raise Conflict(_NOT_APPROVED.format(kb=kb.id))


def store_only_approved(database: Database) -> None:
    """Refuse, while this database is open, every new record made with unapproved rules."""
    _APPROVED_ONLY.add(database)


def store_kb(database: Database, kb: KnowledgeBase) -> None:
    """Store this version of a knowledge base, unless it is stored already."""
    if database in _APPROVED_ONLY:
        require_approval(kb)
    if database.rows("SELECT 1 FROM knowledge WHERE hash = ?", kb.hash):
        store_approvals(database, kb)
    else:
        statement = "INSERT OR IGNORE INTO knowledge VALUES (?, ?, ?)"
        database.execute(statement, kb.hash, kb.id, _as_json(kb))


def store_approvals(database: Database, kb: KnowledgeBase) -> None:
    """Give the stored copy of this very version its approvals, so that older results name them."""
    if APPROVALS_FILE not in kb.sources:
        return
    for (stored,) in database.rows("SELECT sources FROM knowledge WHERE hash = ?", kb.hash):
        is_same = json.loads(stored).get(APPROVALS_FILE) == kb.sources[APPROVALS_FILE]
        if not is_same and approvals_of(kb):
            statement = "UPDATE knowledge SET sources = ? WHERE hash = ?"
            database.execute(statement, _as_json(kb), kb.hash)
            forget_stored_kbs()


def forget_stored_kbs() -> None:
    """Read each stored version from the database again when it is next used."""
    with _LOADING:
        _load.cache_clear()


def _as_json(kb: KnowledgeBase) -> str:
    return json.dumps(dict(kb.sources), ensure_ascii=False)


def load_stored_kb(database: Database, kb_hash: str) -> KnowledgeBase:
    """Load a stored version. Every caller gets the same object, so it is compiled only once."""
    with _LOADING:
        return _load(database, kb_hash)


def as_if_stored(kb: KnowledgeBase) -> KnowledgeBase:
    """Return the object that `load_stored_kb` gives once this version is stored."""
    with _LOADING:
        return _parsed(_as_json(kb))


@lru_cache(maxsize=32)
def _load(database: Database, kb_hash: str) -> KnowledgeBase:
    query = "SELECT sources FROM knowledge WHERE hash = ?"
    what = Text("such knowledge base", "指定された知識ベース")
    return _parsed(database.row(what, query, kb_hash)[0])


@lru_cache(maxsize=32)
def _parsed(sources: str) -> KnowledgeBase:
    return load_sources(json.loads(sources))
