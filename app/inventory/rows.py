"""A piece of a table, and the cases that its rows hold."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from spansage.engine.errors import Place
from spansage.engine.inference.findings import Findings, Span
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.inventory.cells import read_cells, read_positions
from spansage.inventory.formats.layout import Layout, Role
from spansage.solvers.files import StudyFiles
from spansage.tables.reader import RawTable


@dataclass(frozen=True)
class Chunk:
    """All that a worker needs to diagnose some rows, besides the knowledge base."""

    table: RawTable
    layout: Layout
    files: StudyFiles
    errors: Mapping[int, str] = field(default_factory=dict)  # by position, from joined files
    share: float = 0.0  # of the whole inventory, for showing progress

    def texts(self, role: Role) -> pl.Series:
        if role in self.layout.roles:
            return self.table.frame[self.layout.roles[role]]
        return pl.repeat(None, len(self.table), dtype=pl.String, eager=True)


@dataclass(frozen=True)
class Rows:
    """Rows as cases. A row with an error has no findings, since one of them may be the worst."""

    about: pl.DataFrame  # id, name, latitude, longitude, file and row
    findings: Findings
    errors: list[str | None]
    source: pl.DataFrame  # the file's own columns, as text

    @property
    def ids(self) -> list[str]:
        return self.about["id"].to_list()

    def answers(self, position: int) -> dict[str, Answer]:
        found = {name: span.answer(position) for name, span in self.findings.items()}
        return {name: answer for name, answer in found.items() if answer is not None}


def read_rows(kb: KnowledgeBase, chunk: Chunk) -> Rows:
    table, findings = chunk.table, Findings(len(chunk.table))
    faults = defaultdict(list, {position: [error] for position, error in chunk.errors.items()})
    for feed in chunk.layout.feeds:
        span, causes = read_cells(table, feed, kb.facts[feed.fact])
        findings.settle(feed.fact, span, direction=0)
        for position, cause in causes.items():
            faults[position].append(str(table.fault(position, feed.column, cause)))
    for position, cause in table.broken.items():
        faults[position] = [f"{Place(table.file, int(table.rows[position]))}: {cause}"]
    errors: list[str | None] = [None] * len(table)
    for position, messages in faults.items():
        errors[position] = "; ".join(dict.fromkeys(messages))
    for span in findings.values():
        span.low[list(faults)] = span.high[list(faults)] = np.nan
    return Rows(_about(chunk), findings, errors, table.frame)


def _about(chunk: Chunk) -> pl.DataFrame:
    north, east = read_positions(
        chunk.texts("latitude"), chunk.texts("longitude"), packed=chunk.layout.packed_angles
    )
    rows, names = pl.Series(chunk.table.rows, dtype=pl.Int64), chunk.texts("name")
    return pl.DataFrame(
        {
            "id": chunk.texts("id").fill_null(names).fill_null("row " + rows.cast(pl.String)),
            "name": names,
            "latitude": pl.Series(north, nan_to_null=True),
            "longitude": pl.Series(east, nan_to_null=True),
            "file": pl.repeat(chunk.table.file, len(rows), dtype=pl.String, eager=True),
            "row": rows,
        }
    )


def join_rows(pieces: Sequence[Rows]) -> Rows:
    findings = Findings(sum(piece.findings.count for piece in pieces))
    for name in dict.fromkeys(name for piece in pieces for name in piece.findings):
        low, high = np.concatenate([piece.findings[name] for piece in pieces], axis=1)
        findings[name] = Span(low, high) if (low < high).any() else Span.exact(low)
    return Rows(
        pl.concat([piece.about for piece in pieces]),
        findings,
        [error for piece in pieces for error in piece.errors],
        pl.concat([piece.source for piece in pieces], how="diagonal"),
    )
