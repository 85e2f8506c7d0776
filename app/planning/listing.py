"""A solved plan's bridges, as a page's list and map select them."""

from collections.abc import Callable
from typing import Any

from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Language, Text
from spansage.solvers.planning.programme.report import words as say
from spansage.solvers.planning.programme.report.words import PlanWords

Row = dict[str, Any]
VIEWS: dict[str, tuple[Text, Callable[[Row], Any]]] = {
    "jobs": (
        Text("Jobs and missed deadlines", "対策予定と期限超過"),
        lambda row: row.get("treatment") or row.get("missed"),
    ),
    "restricted": (Text("To restrict", "要規制（期限超過）"), lambda row: row.get("missed")),
    "none": (Text("No job", "対策なし"), lambda row: "treatment" in row and not row["treatment"]),
    "unplanned": (Text("Not planned", "計画対象外"), lambda row: "treatment" not in row),
    "all": (Text("All bridges", "すべての橋梁"), lambda row: True),
}
_MISSES = Text("Misses its deadline", "期限超過")


def select_rows(words: PlanWords, show: str, year: str = "", search: str = "") -> list[Row]:
    """Return the rows of a view: severe bridges with no plan, missed deadlines, then by year."""
    results, wanted = words.results, normalise(search).casefold()
    is_shown, states = VIEWS.get(show, VIEWS["jobs"])[1], [None, *results["states"]]

    def position(row: Row) -> tuple[Any, ...]:
        if "treatment" not in row:
            return (-len(states) if row["is_severe"] else 1,)
        urgency = -states.index(row["deadline_state"])
        return (
            urgency * bool(row["missed"]),
            row["year"] is None,
            row["year"],
            urgency,
            -(row["saving"] or 0),
        )

    rows = [
        row
        for row in (*results["unplanned"], *results["bridges"])
        if (is_shown(row) or (show == "jobs" and row.get("is_severe")))
        and (not year or str(words.year(row.get("year"))) == year)
        and (not wanted or wanted in normalise(f"{row['id']} {row['name']}").casefold())
    ]
    return sorted(rows, key=position)


def map_note(words: PlanWords, row: Row, lang: Language) -> str:
    """Return what the plan has for a bridge, in a few words."""
    if "treatment" not in row:
        return say.WHY_UNPLANNED[row["reason"]][lang]
    job = f"{words.year(row['year']) or ''} {words.treatment(row['treatment'])[lang]}".strip()
    return f"{_MISSES[lang]} · {job}" if row["missed"] else job
