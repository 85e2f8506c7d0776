"""From listed bridges to a stock that can be planned, and the list of those that cannot."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from spansage.engine.errors import Fault, error_text, quote, raise_faults, suggest
from spansage.engine.text import Text
from spansage.library import load_kb
from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.model import Flags
from spansage.solvers.contract import require_one_of
from spansage.solvers.planning.programme.bridges import BridgeList
from spansage.solvers.planning.programme.care import CareSettings
from spansage.solvers.planning.programme.states import state_probabilities
from spansage.solvers.planning.records.states import label_key

MAX_AREA_M2 = 1e7
MAX_WEIGHT = 1e6
CAUSES_KB = "road_bridge"

_OR_LIST = Text(
    " (incomplete: list would plan the other bridges and list this one)",
    "（incomplete: list と指定すると、この橋梁を計画対象外として一覧に載せます）",
)
_NO_AREA = Text("the area of {id} is missing", "{id} の面積（area）がありません")
_NO_STATE = Text("the state of {id} is missing", "{id} の状態（state）がありません")
_OUT_OF_RANGE = Text(
    "the {column} of {id} is {value:g}, and must be above 0 and at most {most:,.0f}",
    "{id} の {column} が{value:g}です。0より大きく{most:,.0f}以下の値にしてください",
)
_UNKNOWN_CAUSE = Text("unknown cause {cause}", "原因 {cause} は定義されていません")


@dataclass(frozen=True)
class SortedBridges:
    """The bridges that can be planned, with their `recorded` states, and the others."""

    planned: BridgeList
    recorded: Array
    unplanned: list[dict[str, Any]]  # the worst first


def sort_bridges(bridges: BridgeList, care: CareSettings) -> SortedBridges:
    """Set aside each bridge that cannot be planned. In a plain table, that is an error."""
    frame, read = bridges.frame, dict[str | None, Array | Text]()
    for text in frame["state"].drop_nulls().unique(maintain_order=True):
        try:
            read[text] = state_probabilities(text, care.scale)
        except ValueError as error:
            read[text] = error_text(error)
    rows = frame.select("id", "name", "state", "area", "weight", "removed", "bridge_id")
    is_planned, unplanned, faults = np.ones(len(bridges), bool), [], []
    for number, row in enumerate(rows.iter_rows(named=True)):
        if problem := _problem(row, state := read.get(row["state"])):
            reason, cause = problem
            is_planned[number] = False
            worst = int(np.flatnonzero(state)[-1]) if isinstance(state, np.ndarray) else None
            detail = bridges.details.get(row["id"], cause if reason.startswith("bad") else Text())
            entry = {key: row[key] for key in ("id", "name", "state", "area", "bridge_id")}
            entry |= {"reason": reason, "detail": detail, "is_severe": _is_severe(worst, care)}
            unplanned.append((_urgency(reason, worst, entry["is_severe"]), number, entry))
            faults.append(Fault(cause + _OR_LIST, bridges.places.get(row["id"])))
    if bridges.places and care.study.incomplete == "refuse":
        raise_faults(faults)
    planned = bridges.where(is_planned)
    recorded = np.array([read[text] for text in planned.frame["state"]])
    return SortedBridges(planned, recorded, [entry for *_, entry in sorted(unplanned)])


def first_severe_state(care: CareSettings) -> int:
    """Return the best state that has a deadline, or else the first of the worse half."""
    return min(care.deadlines, default=(len(care.scale) + 1) // 2)


def _is_severe(worst: int | None, care: CareSettings) -> bool:
    return worst is not None and worst >= first_severe_state(care)


def _urgency(reason: str, worst: int | None, is_severe: bool) -> tuple[bool, bool, float]:
    """Severe bridges come first, then those of unknown state, which may be as bad."""
    return not is_severe, reason == "removed", -np.inf if worst is None else -worst


def _problem(row: dict[str, Any], state: Array | Text | None) -> tuple[str, Text] | None:
    if row["removed"]:
        return "removed", Text()
    if state is None:
        return "no_state", _NO_STATE.format(id=quote(row["id"]))
    if isinstance(state, Text):
        return "bad_state", Text(f"{quote(row['id'])}: ") + state
    if row["area"] is None:
        return "no_area", _NO_AREA.format(id=quote(row["id"]))
    for column, most in (("area", MAX_AREA_M2), ("weight", MAX_WEIGHT)):
        if (value := row[column]) is not None and not 0 < value <= most:
            found = {"column": column, "id": quote(row["id"]), "value": value, "most": most}
            return f"bad_{column}", _OUT_OF_RANGE.format(**found)
    return None


def weights(bridges: BridgeList, care: CareSettings) -> Array:
    """Return each bridge's own `weight`, or else the product of the factors of importance."""
    product, is_own = np.ones(len(bridges)), care.owner("importance") is care.study
    for entry in care["importance"]:
        test, place = require_one_of(entry, "is_", "at_least"), entry.place("column")
        if not (is_own or bridges.has(entry.column)):
            continue
        if test == "at_least":
            product[bridges.numbers(entry.column, place) >= entry.at_least] *= entry.factor
        else:
            product[bridges.matching(entry.column, entry.is_, place)] *= entry.factor
    given = bridges.frame["weight"].to_numpy()
    return np.where(np.isnan(given), product, given)


def suitable_treatments(bridges: BridgeList, care: CareSettings) -> Flags:
    """Return which treatments suit each bridge, given the causes that are named for it."""
    cells, entries = bridges.frame["causes"], list(care.treatments.values())
    names = _cause_names(care, set(cells.drop_nulls()))
    suits, faults = dict[str | None, list[bool]](), []
    for cell, name in zip(cells, bridges.frame["id"], strict=True):
        if cell in suits:
            continue
        words = [label_key(word) for word in re.split(r"[,;、・/]", cell or "") if word.strip()]
        for word in (word for word in words if word not in names):
            message = _UNKNOWN_CAUSE.format(cause=quote(word)) + suggest(word, set(names.values()))
            faults.append(Fault(message, bridges.places.get(name)))
        causes = {names.get(word, word) for word in words}
        suits[cell] = [
            not causes & set(_named(each.not_for, names))
            and (not each.only_for or bool(causes & set(_named(each.only_for, names))))
            for each in entries
        ]
    if bridges.places:
        raise_faults(faults)
    return np.array([suits[cell] for cell in cells])


def _named(words: list[str], names: dict[str, str]) -> Iterator[str]:
    return (names.get(label_key(word), word) for word in words)


def _cause_names(care: CareSettings, cells: set[str]) -> dict[str, str]:
    """Return the id of each cause by its id and labels: road_bridge's, and the treatments' own."""
    own = [word for each in care.treatments.values() for word in (*each.not_for, *each.only_for)]
    names = {label_key(word): word for word in own}
    if not cells or (cells <= set(own) and all(word.islower() for word in own)):
        return names  # the rules are slow to load
    for name, cause in load_kb(CAUSES_KB).causes.items():
        names |= dict.fromkeys(map(label_key, (name, cause.label["en"], cause.label["ja"])), name)
    return names
