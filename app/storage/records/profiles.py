"""The stored goal memberships of past consultations, by which similar cases are found."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from spansage.storage.database import Database
from spansage.storage.records.consultations import ConsultationRecord

_HAS_OUTCOME = (
    "(c.id IN (SELECT consultation_id FROM decisions)"
    " OR c.id IN (SELECT consultation_id FROM repairs))"
)
_IS_DONE = "json_extract(summary, '$.finished') OR json_extract(summary, '$.complete')"
_IS_PAST = f"({_HAS_OUTCOME} OR {_IS_DONE})"


class PastCase(NamedTuple):
    """A consultation that may be a precedent."""

    id: int
    span_id: int
    inspected_on: str
    has_outcome: bool  # a decision or a repair


class UnprofiledCase(NamedTuple):
    """A past consultation whose present revision has no profile. `answers` is JSON."""

    id: int
    revision: int
    answers: str
    has_studies: bool


def stored_profiles(
    database: Database, record: ConsultationRecord
) -> dict[tuple[str, ...], dict[PastCase, bytes]]:
    """Return the profiles of the possible precedents for `record`, grouped by their goals."""
    query = (
        f"SELECT goals, memberships, c.id, span_id, inspected_on, {_HAS_OUTCOME}"
        " FROM consultations c JOIN profiles p ON p.consultation_id = c.id"
        f" WHERE p.revision = c.revision AND kb_name = ? AND {_IS_PAST}"
        " AND NOT (span_id = ? AND inspected_on >= ?)"
    )
    groups: dict[str, dict[PastCase, bytes]] = defaultdict(dict)
    for row in database.rows(query, record.kb_name, record.span_id, str(record.inspected_on)):
        groups[row["goals"]][PastCase(*row[2:])] = row["memberships"]
    return {tuple(goals.split()): group for goals, group in groups.items()}


def unprofiled_cases(
    database: Database, kb_name: str, limit: int
) -> dict[str, list[UnprofiledCase]]:
    """Return up to `limit` cases that need a profile, by the hash of their knowledge base."""
    query = (
        "SELECT kb_hash, c.id, c.revision, answers, studies != '[]' FROM consultations c"
        " LEFT JOIN profiles p ON p.consultation_id = c.id"
        f" WHERE p.revision IS NOT c.revision AND kb_name = ? AND {_IS_PAST} LIMIT ?"
    )
    groups = defaultdict(list)
    for kb_hash, *case in database.rows(query, kb_name, limit):
        groups[kb_hash].append(UnprofiledCase(*case))
    return groups


def save_profiles(
    database: Database, goals: Sequence[str], profiles: Mapping[UnprofiledCase, bytes]
) -> None:
    """Store each profile, unless its consultation has changed meanwhile."""
    names = " ".join(goals)
    with database.write() as connection:
        connection.executemany(
            "INSERT OR REPLACE INTO profiles"
            " SELECT id, revision, ?, ? FROM consultations WHERE id = ? AND revision = ?",
            [(names, profile, case.id, case.revision) for case, profile in profiles.items()],
        )
