"""The cells in which teachers judge goals: scores, shares, ratings and measured β."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from spansage.engine.errors import Fault, InputError, Place, quote
from spansage.engine.inference.evidence import GRADES, Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.io.tables.reader import RawTable
from spansage.learning import grades, scales
from spansage.training.tables.columns import TargetColumn, TeacherColumns

SHARES_VOTES = 10.0  # a panel of unstated size
BETA_VOTES = 3.0
BETA_RANGE = (-10.0, 40.0)
SHARES_TOLERANCE = 0.03
MIN_TO_SUSPECT = 5

_OUTSIDE = Text(
    "{value:g} is not from {low:g} to {high:g}", "{value:g} は{low:g}〜{high:g}の範囲外です"
)
_BAD_TOTAL = Text(
    "the five shares add up to {total:g}, not 1 or 100",
    "5段階の割合の合計が{total:g}です。合計は1または100にしてください",
)
_MAY_BE_RATINGS = Text(
    "column {column} has no value over 10; head it {goal}_rating if these are ratings from 0 to 9, "
    "or {goal}_score if they are scores out of 100",
    "列 {column} に10を超える値がありません。見出しを、0〜9のレーティングなら {goal}_rating に、"
    "100点満点の評点なら {goal}_score にしてください",
)


class Targets(NamedTuple):
    """One kind of target for one goal, in every row; NaN where the row gives none."""

    goal: str
    score: Array
    shares: Array
    votes: Array
    is_personal: bool  # one person's opinion, not a panel's or a measurement


def read_numbers(
    table: RawTable, column: str, limits: tuple[float, float], faults: list[Fault]
) -> Array:
    """Read a column of numbers. A blank is NaN, and so is a bad cell, which adds to `faults`."""
    try:
        values = table.numbers(column, blanks=True)
    except InputError as error:
        faults.extend(error.faults)
        values = table.frame[column].cast(pl.Float64, strict=False).to_numpy()
    outside = (values < limits[0]) | (values > limits[1])
    faults += [
        table.fault(row, column, _OUTSIDE.format(value=values[row], low=limits[0], high=limits[1]))
        for row in np.flatnonzero(outside).tolist()
    ]
    return np.where(outside, np.nan, values)


def read_targets(
    table: RawTable, columns: TeacherColumns, kb: KnowledgeBase, faults: list[Fault]
) -> Iterator[Targets]:
    """Yield the targets of each goal column. Bad cells are added to `faults`."""
    for target, column in columns.goals.items():
        if target.form not in GRADES:
            score = _scores(table, column, target, kb, faults)
            votes = np.full(len(table), BETA_VOTES if target.form == "beta" else 1.0)
            yield Targets(target.goal, score, grades.binned(score), votes, target.form != "beta")
    for goal in dict.fromkeys(target.goal for target in columns.goals if target.form in GRADES):
        if absent := [f"{goal}_{g}" for g in GRADES if TargetColumn(goal, g) not in columns.goals]:
            message = Text(
                f"shares need all five grades; add the column {' and '.join(absent)}",
                f"割合は5段階すべてについて必要です。列 {'、'.join(absent)} を追加してください",
            )
            faults.append(Fault(message, Place(table.file)))
        else:
            five = [columns.goals[TargetColumn(goal, grade)] for grade in GRADES]
            yield _shares(table, goal, five, faults)


def _scores(
    table: RawTable, column: str, target: TargetColumn, kb: KnowledgeBase, faults: list[Fault]
) -> Array:
    if target.form == "rating":
        curve = kb.goals[target.goal].rating or scales.NBI_RATING
        levels = [level for _, level in curve]
        # N is the NBI's code for a member that the bridge does not have.
        frame = table.frame.with_columns(pl.col(column).replace(["N", "n"], [None, None]))
        table = replace(table, frame=frame)
        ratings = read_numbers(table, column, (min(levels), max(levels)), faults)
        return scales.score_of_rating(curve, ratings)
    if target.form == "beta":
        if life := kb.main.remaining_life:
            return scales.score_of_beta(life, read_numbers(table, column, BETA_RANGE, faults))
        message = Text(
            f"column {quote(column)}: β needs `remaining_life` in the knowledge base",
            f"列 {quote(column)}：β には知識ベースの余寿命の設定（remaining_life）が必要です",
        )
        faults.append(Fault(message, Place(table.file)))
        return np.full(len(table), np.nan)
    scores = read_numbers(table, column, (0, 100), faults)
    given = scores[~np.isnan(scores)]
    is_rated = kb.goals[target.goal].rating is not None
    if not target.form and len(given) >= (1 if is_rated else MIN_TO_SUSPECT) and given.max() <= 10:
        message = _MAY_BE_RATINGS.format(column=quote(column), goal=target.goal)
        faults.append(Fault(message, Place(table.file)))
    return scores


def _shares(table: RawTable, goal: str, columns: list[str], faults: list[Fault]) -> Targets:
    """Read shares that add up to 1 or 100, or else the number of experts who chose each grade."""
    frame = table.frame.with_columns(pl.col(columns).str.strip_chars_end("% "))
    table = replace(table, frame=frame)
    cells = np.column_stack([read_numbers(table, column, (0, 100), faults) for column in columns])
    is_given, cells = ~np.isnan(cells).all(axis=1), np.nan_to_num(cells)
    total = cells.sum(axis=1)
    are_shares = np.isclose(total[:, None], [1, 100], rtol=SHARES_TOLERANCE).any(axis=1)
    is_sound = are_shares | ((cells % 1 == 0).all(axis=1) & (total > 0) & (total < 50))
    faults += [
        table.fault(row, columns[0], _BAD_TOTAL.format(total=total[row]))
        for row in np.flatnonzero(is_given & ~is_sound).tolist()
    ]
    shares = cells / np.where(is_sound, total, np.nan)[:, None]
    votes = np.where(are_shares, SHARES_VOTES, total)
    return Targets(goal, shares @ grades.CENTRES, shares, votes, is_personal=False)
