"""Element inspections, joined to the rows of their bridges."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.inputs.rows import Chunk
from spansage.io.formats import elements
from spansage.io.formats.layout import ColumnLayout
from spansage.io.tables.raw import RawTable
from spansage.solvers.files import StudyFiles

_ELEMENT_COLUMNS = [feed.column for feed in elements.FEEDS]
_SEVERAL_STATES = Text(
    "several states have elements under this number; add a state code column",
    "この橋梁番号の部材別点検が複数の州にあります。州コード（state code）の列を追加してください",
)


class ElementJoin:
    """Joins element percentages by structure number, and by state where both sides give one."""

    def __init__(self, records: Iterator[pl.DataFrame], kb: KnowledgeBase) -> None:
        self.bridges = elements.summarise(records).with_row_index("place")
        self.feeds = [feed for feed in elements.FEEDS if feed.fact in kb.facts]
        self.used = np.zeros(self.bridges.height, bool)

    def onto(self, chunk: Chunk) -> Chunk:
        """Return the chunk with the columns of its bridges' elements."""
        if "id" not in chunk.layout.roles:
            message = Text(
                "needs a column of structure numbers, to join the elements to",
                "部材別点検と結合するため、橋梁番号の列が必要です",
            )
            raise InputError(message, Place(chunk.table.file))
        keys = pl.DataFrame({"bridge": chunk.texts("id"), "own": chunk.texts("state")})
        keys = keys.with_columns(own=elements.state_code(pl.col("own"))).with_row_index("position")
        pairs = keys.join(self.bridges, on="bridge").filter(
            (pl.col("own") == pl.col("state")).fill_null(True)
        )
        is_ambiguous = pl.len().over("position") > 1
        errors = {
            name: pl.when(is_ambiguous).then(pl.lit(text)).otherwise(name)
            for name, text in (("error", _SEVERAL_STATES.en), ("error_ja", _SEVERAL_STATES.ja))
        }
        values = pl.when(~is_ambiguous).then(pl.col(_ELEMENT_COLUMNS))  # may be another bridge's
        pairs = pairs.with_columns(values, **errors).unique("position")
        self.used[pairs["place"].to_numpy()] = True
        joined = keys.join(pairs, on="position", how="left", maintain_order="left")
        mark = chunk.table.decimal_mark or "."  # or 12.125 might be read as thousands
        marked = pl.col(_ELEMENT_COLUMNS).str.replace(".", mark, literal=True)
        frame = chunk.table.frame.hstack(joined.select(marked))
        layout = replace(chunk.layout, feeds=self.feeds + chunk.layout.feeds)
        table = replace(chunk.table, frame=frame)
        return replace(
            chunk, table=table, layout=layout, errors={**_errors(joined), **chunk.errors}
        )

    def remainder(self, size: int) -> Iterator[Chunk]:
        """Yield the bridges that have elements but no row."""
        layout = ColumnLayout(self.feeds, {"id": "bridge"})
        for bridges in self.bridges.filter(~self.used).partition_by("file"):
            for piece in bridges.iter_slices(size):
                frame = piece[["bridge", *_ELEMENT_COLUMNS]]
                table = RawTable(piece["file"][0], frame, piece["row"].to_numpy())
                yield Chunk(table, layout, StudyFiles(Path()), _errors(piece))


def _errors(bridges: pl.DataFrame) -> dict[int, Text]:
    wrong = bridges[["error", "error_ja"]].with_row_index().drop_nulls()
    return {position: Text(en, ja) for position, en, ja in wrong.iter_rows()}
