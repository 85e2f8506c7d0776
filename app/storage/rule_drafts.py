"""The edits to a knowledge base that are not published yet. Its authors share one draft."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from spansage.storage.database import Database, now


@dataclass(frozen=True)
class StoredDraft:
    """The edited `files`, and the `base` files from which they began."""

    base: dict[str, str]
    files: dict[str, str]
    by: str
    at: str
    note: str


def get_draft(database: Database, kb_name: str) -> StoredDraft | None:
    """Return the draft of a knowledge base, if it has one."""
    query = "SELECT base, files, by, at, note FROM rule_drafts WHERE kb_name = ?"
    for base, files, by, at, note in database.rows(query, kb_name):
        return StoredDraft(json.loads(base), json.loads(files), by, at, note)
    return None


def drafted_names(database: Database) -> set[str]:
    """Return the knowledge bases that have a draft."""
    return {name for (name,) in database.rows("SELECT kb_name FROM rule_drafts")}


def put_draft(
    database: Database,
    kb_name: str,
    base: Mapping[str, str],
    files: Mapping[str, str],
    by: str,
    note: str = "",
) -> None:
    """Store a draft in place of the one before."""
    texts = (json.dumps(dict(each)) for each in (base, files))
    statement = "INSERT OR REPLACE INTO rule_drafts VALUES (?, ?, ?, ?, ?, ?)"
    database.execute(statement, kb_name, *texts, by, now(), note)


def delete_draft(database: Database, kb_name: str) -> None:
    """Delete the draft of a knowledge base, if it has one."""
    database.execute("DELETE FROM rule_drafts WHERE kb_name = ?", kb_name)
