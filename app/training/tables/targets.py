"""The cells in which teachers judge goals: scores, shares, ratings and measured β."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from spansage.engine.errors import Fault, InputError, Place, quote
from spansage.engine.inference.evidence import GRADES, Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.io.tables.reader import RawTable
from spansage.learning import grades, scales
from spansage.training.tables.columns import TargetColumn, TeacherColumns

SHARES_VOTES = 10.0  # a panel of unstated size
BETA_VOTES = 3.0
BETA_RANGE = (-10.0, 40.0)
SHARES_TOLERANCE = 0.03
MIN_TO_SUSPECT = 5


class Targets(NamedTuple):
    """One way of judging one goal, for every row; NaN where the row is silent."""

    goal: str
    score: Array
    shares: Array
    votes: Array
    is_personal: bool  # one person's opinion, not a panel's or a measurement


def read_numbers(
    table: RawTable, column: str, limits: tuple[float, float], faults: list[Fault]
) -> Array:
    """NaN for a blank, and for a cell whose fault is noted."""
    try:
        values = table.numbers(column, blanks=True)
    except InputError as error:
        faults.extend(error.faults)
        values = table.frame[column].cast(pl.Float64, strict=False).to_numpy()
    outside = (values < limits[0]) | (values > limits[1])
    faults += [
        table.fault(row, column, f"{values[row]:g} is not from {limits[0]:g} to {limits[1]:g}")
        for row in np.flatnonzero(outside).tolist()
    ]
    return np.where(outside, np.nan, values)


def read_targets(
    table: RawTable, columns: TeacherColumns, kb: KnowledgeBase, faults: list[Fault]
) -> Iterator[Targets]:
    for said, column in columns.goals.items():
        if said.form not in GRADES:
            score = _scores(table, column, said, kb, faults)
            votes = np.full(len(table), BETA_VOTES if said.form == "beta" else 1.0)
            yield Targets(said.goal, score, grades.binned(score), votes, said.form != "beta")
    for goal in dict.fromkeys(said.goal for said in columns.goals if said.form in GRADES):
        if absent := [f"{goal}_{g}" for g in GRADES if TargetColumn(goal, g) not in columns.goals]:
            message = f"shares need all five grades; add the column {' and '.join(absent)}"
            faults.append(Fault(message, Place(table.file)))
        else:
            yield _shares(
                table, goal, [columns.goals[TargetColumn(goal, g)] for g in GRADES], faults
            )


def _scores(
    table: RawTable, column: str, said: TargetColumn, kb: KnowledgeBase, faults: list[Fault]
) -> Array:
    if said.form == "rating":
        curve = kb.goals[said.goal].rating or scales.NBI_RATING
        levels = [level for _, level in curve]
        # N is the NBI's code for a member that the bridge does not have.
        frame = table.frame.with_columns(pl.col(column).replace(["N", "n"], [None, None]))
        ratings = read_numbers(
            replace(table, frame=frame), column, (min(levels), max(levels)), faults
        )
        return scales.score_of_rating(curve, ratings)
    if said.form == "beta":
        if life := kb.main.remaining_life:
            return scales.score_of_beta(life, read_numbers(table, column, BETA_RANGE, faults))
        message = f"column {quote(column)}: β needs `remaining_life` in the knowledge base"
        faults.append(Fault(message, Place(table.file)))
        return np.full(len(table), np.nan)
    scores = read_numbers(table, column, (0, 100), faults)
    given = scores[~np.isnan(scores)]
    is_rated = kb.goals[said.goal].rating is not None
    if not said.form and len(given) >= (1 if is_rated else MIN_TO_SUSPECT) and given.max() <= 10:
        message = (
            f"column {quote(column)} has no value over 10; head it {said.goal}_rating if these are "
            f"ratings from 0 to 9, or {said.goal}_score if they are scores out of 100"
        )
        faults.append(Fault(message, Place(table.file)))
    return scores


def _shares(table: RawTable, goal: str, columns: list[str], faults: list[Fault]) -> Targets:
    """Shares that add up to 1 or to 100, or else the number of experts who chose each grade."""
    frame = table.frame.with_columns(pl.col(columns).str.strip_chars_end("% "))
    table = replace(table, frame=frame)
    cells = np.column_stack([read_numbers(table, column, (0, 100), faults) for column in columns])
    is_given, cells = ~np.isnan(cells).all(axis=1), np.nan_to_num(cells)
    total = cells.sum(axis=1)
    are_shares = np.isclose(total[:, None], [1, 100], rtol=SHARES_TOLERANCE).any(axis=1)
    is_sound = are_shares | ((cells % 1 == 0).all(axis=1) & (total > 0) & (total < 50))
    faults += [
        table.fault(row, columns[0], f"the five shares add up to {total[row]:g}, not 1 or 100")
        for row in np.flatnonzero(is_given & ~is_sound).tolist()
    ]
    shares = cells / np.where(is_sound, total, np.nan)[:, None]
    votes = np.where(are_shares, SHARES_VOTES, total)
    return Targets(goal, shares @ grades.CENTRES, shares, votes, is_personal=False)
