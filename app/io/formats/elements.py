"""Element inspections (AASHTO), as the percentage of each member in each condition state.

They come as FHWA's XML, as InfoBridge text, or as a table with the codes of the SNBI (2022).
"""

import re
from collections.abc import Iterable
from pathlib import Path

import polars as pl

from spansage.engine.errors import InputError, Place, error_text, quote
from spansage.engine.text import Text
from spansage.io.formats.layout import FactColumn
from spansage.io.tables.reader import RawTable, header_key

STATES = ("cs1", "cs2", "cs3", "cs4")
# The SNBI code of each field, then its other headers.
_HEADERS = {
    "bridge": ("B.ID.01", "STRUCNUM", "structure number", "bridge number", "8 - Structure Number"),
    "state": ("B.L.01", "STATE", "state code", "state name", "STATE_CODE_001"),
    "year": ("", "year", "inspection year"),
    "element": ("B.E.01", "EN", "element number"),
    "parent": ("B.E.02", "EPN", "parent element number", "element parent number"),
    "total": ("B.E.03", "TOTALQTY", "total quantity", "element total quantity"),
    **{f"cs{n}": (f"B.CS.0{n}", f"CS{n}", f"condition state {n}") for n in range(1, 5)},
}
_HEADERS["bridge"] += ("STRUCTURE_NUMBER_008", "bridge id", "id")
EXPECTED_HEADERS = tuple(header for headers in _HEADERS.values() for header in headers if header)

_SLABS = [38, 39, 54, 65]
_COUNTED = [148, 149, 161, 162]  # cables, pins and gussets, whose unit is "each" and not a length
_SPANNING = {"deck": (1, 99), "superstructure": (100, 199)}
_MEMBERS = {**_SPANNING, "substructure": (200, 239), "culvert": (240, 249), "bearing": (310, 319)}
_CONCRETE = [12, 13, 15, 16, 38, 39, 104, 105, 109, 110, 115, 116, 143, 144, 154, 155]
_ROUNDING = 2  # four quantities, each rounded to a whole number, may miss their total by this much
_FHWA_FILE_NAME = re.compile(r"((?:19|20)\d\d)[A-Z]{2}_ElementData", re.IGNORECASE)
_MATERIAL_FACTS = ("all_concrete", "deck_concrete", "superstructure_concrete")
_NO_BRIDGE = Text("names no bridge", "には橋梁番号がありません")
_NO_ELEMENT = Text("is not an element number", "は部材番号ではありません")
_NO_QUANTITY = Text("is not a quantity of 0 or more", "は0以上の数量ではありません")
_WRONG_TOTAL = Text(
    "is not the sum of the four condition states", "は4つの状態区分の数量の合計と一致しません"
)

PERCENTAGE_FACTS = [f"{member}_{state}" for member in _MEMBERS for state in STATES]
FEEDS = [
    *(FactColumn(fact, f"elements: {fact}", "%") for fact in PERCENTAGE_FACTS),
    *(FactColumn(fact, f"elements: {fact}") for fact in (*_MATERIAL_FACTS, "inspection_year")),
]


def _find(table: RawTable, field: str) -> str | None:
    code, *names = _HEADERS[field]
    coded = (c for c in table.columns if code and header_key(code) in header_key(c))
    return next(coded, None) or table.find(*names)


def is_elements(table: RawTable) -> bool:
    """Return whether a table holds element inspections."""
    return bool(_find(table, "element") and any(_find(table, state) for state in STATES))


def read_records(table: RawTable) -> pl.DataFrame:
    """Return a row for each element record, with an `error` where it cannot be used."""
    columns = {field: _find(table, field) for field in _HEADERS}
    for field in ("bridge", *STATES):
        if not columns[field]:
            en, ja = (joint.join(_HEADERS[field][:3]) for joint in (" or ", " または "))
            message = Text(f"element data needs a column {en}", f"部材別点検には列 {ja} が必要です")
            raise InputError(message, Place(table.file))
    texts = table.frame.with_columns(
        (pl.col(column) if column else pl.lit(None, pl.String)).alias(f"_{field}")
        for field, column in columns.items()
    )
    named_year = _FHWA_FILE_NAME.search(Path(table.file).name)
    records = texts.select(
        bridge="_bridge",
        state=state_code(pl.col("_state")),
        year=pl.col("_year").fill_null(pl.lit(named_year[1] if named_year else None, pl.String)),
        is_child=pl.col("_parent").str.contains("[1-9]").fill_null(False),
        **{field: _number(table, field) for field in ("element", "total", *STATES)},
        file=pl.lit(table.file),
        row=pl.Series(table.rows),
    )
    errors = _errors(table, records, {field: c for field, c in columns.items() if c})
    cells = [errors.get(position) for position in range(len(table))]
    return records.with_columns(
        error=pl.Series([text["en"] if text else None for text in cells], dtype=pl.String),
        error_ja=pl.Series([text["ja"] if text else None for text in cells], dtype=pl.String),
    )


def state_code(text: pl.Expr) -> pl.Expr:
    """Read a state code from "41", "41 - Oregon", or "410" with FHWA's region digit."""
    return text.str.extract(r"^(\d\d?)").cast(pl.Int16)


def _number(table: RawTable, field: str) -> pl.Expr:
    """Quantities are areas, lengths and counts, so a mark before three digits groups thousands."""
    text, mark = pl.col(f"_{field}"), ". " if table.decimal_mark == "," else ", "
    grouped = text.str.contains(rf"^[1-9]\d{{0,2}}([{mark}]\d{{3}})+([.,]\d{{1,2}})?$")
    text = pl.when(grouped).then(text.str.replace_all(rf"[{mark}](\d{{3}})", "$1")).otherwise(text)
    text = text.str.replace(",", ".", literal=True)
    number = text.cast(pl.Float64, strict=False)
    return pl.when(number.is_finite() & (number >= 0)).then(number)


def _errors(table: RawTable, records: pl.DataFrame, columns: dict[str, str]) -> dict[int, Text]:
    errors = {
        position: Text(f"{Place(table.file, int(table.rows[position]))}: ") + cause
        for position, cause in table.broken.items()
    }

    def report(wrong: pl.Series, field: str, cause: Text) -> None:
        for position in wrong.arg_true():
            cell = quote(table.frame[columns[field]][position] or "")
            fault = table.fault(position, columns[field], Text(f"{cell} ") + cause)
            errors.setdefault(position, error_text(InputError([fault])))

    report(records["bridge"].is_null(), "bridge", _NO_BRIDGE)
    report(records["element"].is_null(), "element", _NO_ELEMENT)
    for field in {"total", *STATES} & set(columns):
        # An empty state is no quantity, but only where the total confirms that.
        excused = table.frame[columns[field]].is_null() & (
            records["total"].is_not_null() | (field == "total")
        )
        report(records[field].is_null() & ~excused, field, _NO_QUANTITY)
    if "total" in columns:
        gap = (records.select(STATES).sum_horizontal() - records["total"]).abs()
        allowed = (records["total"] / 100).clip(upper_bound=_ROUNDING) + 1e-9
        report(gap > allowed, "total", _WRONG_TOTAL)
    return errors


def summarise(pieces: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """Return a row for each bridge, from its latest year's records, with the columns of FEEDS."""
    keys = ["bridge", "state"]
    year = pl.col("year").cast(pl.Float64, strict=False).fill_null(0)
    records = pl.concat(pieces).filter(year == year.max().over(keys))
    records = records.with_columns(
        pl.col(STATES).fill_null(0), pl.col("element").cast(pl.Int64, strict=False)
    )
    # Defects and protective systems are children: their quantity is already in their parent's.
    element = pl.col("element")
    members = {member: element.is_between(*numbers) for member, numbers in _MEMBERS.items()}
    is_used = ~pl.col("is_child") & pl.any_horizontal(members.values())
    bridges = records.group_by(keys, maintain_order=True).agg(
        pl.col("file", "row").first(),
        pl.col("year").first().alias("inspection_year"),
        pl.col("error", "error_ja").filter(is_used.fill_null(True)).drop_nulls().first(),
    )
    own = records.filter(is_used, (pl.sum_horizontal(STATES) > 0) | pl.col("error").is_not_null())
    spanning = own.filter(members["deck"] | members["superstructure"])
    # A slab bridge's slab is its superstructure.
    members["superstructure"] |= element.is_in(_SLABS) & ~members["superstructure"].any().over(keys)
    parts = [_percentages(own.filter(chosen), member, keys) for member, chosen in members.items()]
    for part in [*parts, _materials(spanning, keys)]:
        bridges = bridges.join(part, on=keys, how="left", nulls_equal=True, maintain_order="left")
    return bridges.select(
        *(*keys, "file", "row", "error", "error_ja"),
        *(pl.col(f.fact).cast(pl.String).alias(f.column) for f in FEEDS),
    )


def _materials(records: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    element = pl.col("element")
    is_concrete = element.is_in(_CONCRETE)
    answers = {"all_concrete": is_concrete.all()} | {
        f"{member}_concrete": (is_concrete & element.is_between(*numbers)).any()
        for member, numbers in _SPANNING.items()
    }
    return records.group_by(keys).agg(
        pl.when(holds).then(pl.lit("yes")).otherwise(pl.lit("no")).alias(fact)
        for fact, holds in answers.items()
    )


def _percentages(records: pl.DataFrame, member: str, keys: list[str]) -> pl.DataFrame:
    """Pool the quantities of each unit, and take the worst percentage among the units.

    A substructure mixes lengths and counts, so each of its elements stands alone. A member with
    a wrong record has no percentages.
    """
    element = pl.col("element")
    pool = element if member == "substructure" else element.is_in(_COUNTED)
    total = pl.sum_horizontal(STATES).sum()
    at_least = (
        records.filter(pl.col("error").is_null().all().over(keys))
        .group_by(*keys, pool)
        .agg((100 * pl.sum_horizontal(STATES[n:]).sum() / total).alias(STATES[n]) for n in range(4))
        .group_by(keys)
        .agg(pl.col(STATES).max())
    )
    worse = [*map(pl.col, STATES[1:]), pl.lit(0)]
    return at_least.select(
        *keys,
        *(
            (pl.col(s) - w).round(6).clip(0, 100).alias(f"{member}_{s}")
            for s, w in zip(STATES, worse, strict=True)
        ),
    )
