"""The history of a knowledge base that is edited in the browser: who changed what, and the text."""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from spansage.engine.language.knowledge import sources_hash
from spansage.engine.text import Text
from spansage.storage.database import Database, now

VersionAction = Literal["found", "copied", "edited", "restored"]
"""A "found" version was edited outside the browser, so its author is unknown."""


@dataclass(frozen=True)
class RuleVersion:
    """One entry in a knowledge base's history."""

    id: int
    hash: str
    action: VersionAction
    by: str
    at: str
    note: str
    changes: list[Text]


def add_version(
    database: Database,
    kb_name: str,
    sources: Mapping[str, str],
    action: VersionAction,
    changes: Iterable[Text] = (),
    *,
    by: str = "",
    note: str = "",
    others: Mapping[str, str] | None = None,
    exact: Mapping[str, bytes] | None = None,
) -> None:
    """Store a version's rule files and `others`, with what changed and who changed it.

    `exact` has the bytes of each file that is not plain UTF-8 with line feeds.
    """
    encoded = {name: b64encode(data).decode() for name, data in (exact or {}).items()}
    texts = [[(text.en, text.ja) for text in changes], dict(sources)]
    database.execute(
        "INSERT INTO rule_versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        kb_name,
        sources_hash(sources),
        action,
        by,
        now(),
        note,
        *map(json.dumps, texts),
        None if others is None else json.dumps(dict(others)),
        json.dumps(encoded),
    )


def list_versions(database: Database, kb_name: str) -> list[RuleVersion]:
    """Return a knowledge base's versions, the latest first."""
    query = (
        "SELECT id, hash, action, by, at, note, changes FROM rule_versions"
        " WHERE kb_name = ? ORDER BY id DESC"
    )
    return [
        RuleVersion(number, hash_, action, by, at, note, [Text(*pair) for pair in json.loads(made)])
        for number, hash_, action, by, at, note, made in database.rows(query, kb_name)
    ]


def version_sources(database: Database, kb_name: str, number: int) -> dict[str, str]:
    """Return the text of a version's rule files, by file name."""
    return _column(database, kb_name, number, "sources")


def version_others(database: Database, kb_name: str, number: int) -> dict[str, str] | None:
    """Return the text of a version's test cases and bases; None if they were not kept."""
    return _column(database, kb_name, number, "other_files")


def version_bytes(database: Database, kb_name: str, number: int) -> dict[str, bytes]:
    """Return the bytes of those files of a version that are not plain UTF-8 with line feeds."""
    encoded = _column(database, kb_name, number, "exact_files") or {}
    return {name: b64decode(text) for name, text in encoded.items()}


def _column(database: Database, kb_name: str, number: int, column: str) -> Any:
    query = f"SELECT {column} FROM rule_versions WHERE kb_name = ? AND id = ?"
    what = Text(f"version {number} of {kb_name}", f"{kb_name} の版 {number} ")
    return json.loads(database.row(what, query, kb_name, number)[0] or "null")
