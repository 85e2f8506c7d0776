"""A programme as a workbook: a row for each bridge, the years, the comparisons and the notes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from spansage.engine.text import Language, Text
from spansage.render import words as general
from spansage.render.document import Table
from spansage.solvers.contract import Outcome, Sheets
from spansage.solvers.planning.programme.report import chapters, tables
from spansage.solvers.planning.programme.report import words as say
from spansage.solvers.planning.programme.report.words import PlanWords
from spansage.solvers.reports.words import with_unit

_STATUSES = {
    "missed": Text("Restrict: misses its deadline", "要規制（期限超過）"),
    "job": Text("Planned", "対策予定"),
    "none": Text("No job", "対策なし"),
    "unplanned": Text("Not planned", "計画対象外"),
}
_MONEY = ("cost", "saving", "delay_cost")


def sheets(outcome: Outcome, lang: Language) -> Sheets:
    """Return the workbook's sheets. Amounts for bridges are in whole units of money."""
    words = PlanWords(outcome.results)
    results = words.results
    listed = {
        Text("Bridges", "橋梁別"): _bridge_table(words),
        Text("Years", "年度別"): tables.year_table(words),
        Text("To restrict", "要規制"): tables.restricted_table(words),
        Text("Other choices", "選定方法の比較"): tables.peer_table(words),
        Text("Budgets", "予算別"): tables.curve_table(words),
        Text("Unit costs", "単価"): tables.treatment_table(words),
    }
    if results["policies"]:
        listed[Text("Policies", "管理方針の比較")] = tables.policy_table(words)
        listed[Text("Forecast", "将来予測")] = _forecast_table(words)
    notes = [
        *((general.WARNING, text) for text in outcome.warnings),
        *((general.ASSUMED, text) for text in outcome.assumed),
        *chapters.summary(words).rows,
        *([(Text("Target", "目標"), chapters.target_sentence(words))] if results["target"] else []),
        (Text("Unit of money, but on the first sheet", "金額の単位（「橋梁別」以外）"), words.unit),
    ]
    listed[Text("Notes", "注記・仮定")] = Table(
        Text(), [Text("Item", "項目"), Text("Note", "内容")], notes
    )
    return {
        name[lang]: (_local(table.columns, lang), (_local(row, lang) for row in table.rows))
        for name, table in listed.items()
        if table.rows
    }


def _local(cells: Iterable[Any], lang: Language) -> list[Any]:
    return [cell[lang] if isinstance(cell, Text) else cell for cell in cells]


def _bridge_table(words: PlanWords) -> Table:
    results, currency = words.results, say.as_text(words.results["currency"])
    probability = Text("Probability of {severe}", "{severe}の確率").format(severe=words.severe)
    columns = {
        "id": say.ID,
        "name": say.NAME,
        "state": say.STATE,
        "status": Text("Status", "計画上の扱い"),
        "year": say.YEAR,
        "treatment": say.TREATMENT,
        "cost": with_unit(say.COST, currency),
        "saving": with_unit(say.SAVING, currency),
        "delay_cost": with_unit(say.DELAY, currency),
        "reason": say.WHY,
        "due_year": say.DUE,
        "note": Text("Note", "備考"),
        "inspected": Text("Inspected", "点検年度"),
        "repaired": Text("Work done since", "点検後の措置年度"),
        "next_inspection": say.NEXT_INSPECTION,
        "severe_now": with_unit(probability, Text("start", "開始時")),
        "severe_at_end": with_unit(probability, Text("end", "期末")),
        "area": say.AREA,
        "weight": Text("Weight", "重要度の重み"),
        "causes": Text("Causes", "損傷原因"),
        "route": Text("Route", "路線名"),
        "year_built": Text("Year built", "架設年度"),
        "length_m": Text("Length (m)", "橋長（m）"),
        "latitude": Text("Latitude", "緯度"),
        "longitude": Text("Longitude", "経度"),
    }
    rows = [[row.get(key) for key in columns] for row in _bridge_rows(words, results["bridges"])]
    return Table(Text(), list(columns.values()), rows)


def _bridge_rows(words: PlanWords, bridges: Sequence[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Yield the severe bridges that are not planned, those to restrict, the jobs, and the rest."""
    urgent, others = list[dict[str, Any]](), list[dict[str, Any]]()
    for row in words.results["unplanned"]:
        shown = row | {
            "status": _STATUSES["unplanned"],
            "reason": None,
            "note": tables.why_unplanned(row),
        }
        (others if row["reason"] == "removed" and not row["is_severe"] else urgent).append(shown)
    yield from urgent
    worst_first = {state: -number for number, state in enumerate(words.results["states"])}

    def position(row: dict[str, Any]) -> tuple[int, bool, int]:
        missed = worst_first[row["deadline_state"]] if row["missed"] else 1
        return missed, row["year"] is None, row["year"] or 0

    for row in sorted(bridges, key=position):
        yield row | {
            "status": _STATUSES[
                "missed" if row["missed"] else "job" if row["treatment"] else "none"
            ],
            "treatment": row["treatment"] and words.treatment(row["treatment"]),
            "reason": say.REASONS.get(row["reason"]),
            "note": say.WHY_MISSED.get(row["missed"]),
            **{key: words.year(row[key]) for key in ("year", "due_year")},
            **{key: round(row[key]) for key in _MONEY if row[key] is not None},
        }
    yield from others


def _forecast_table(words: PlanWords) -> Table:
    results = words.results
    rows = [
        [
            say.POLICIES[name],
            words.year(year),
            words.number(spent),
            *(round(float(n), 1) for n in counts),
        ]
        for name, policy in reversed(results["policies"]["by_policy"].items())
        for year, (spent, counts) in enumerate(
            zip(policy["spending"]["mean"], policy["counts"], strict=True)
        )
    ]
    columns = [Text("Policy", "管理方針"), say.YEAR, words.column(Text("Spending", "事業費"))]
    return Table(Text(), [*columns, *results["states"]], rows)
