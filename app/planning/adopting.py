"""A solved plan's results, its adoption, and what that puts in each bridge's timeline."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from functools import lru_cache
from typing import Any
from urllib.parse import urlencode

from spansage.consultation.dates import PartialDate
from spansage.engine.text import LANGUAGES, Language, Text
from spansage.maintenance.events import Event
from spansage.solvers.planning.programme.report import words as say
from spansage.solvers.planning.programme.report.words import PlanWords
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.records import plans
from spansage.storage.records.plans import StoredPlan

_NOT_SOLVED = Text(
    "solve the plan with its present settings before adopting it",
    "採用する前に、現在の設定で計画を計算してください",
)
_STOCK_CHANGED = Text(
    "bridges have changed since the plan was solved; solve it again before adopting it",
    "計算の後に橋梁の情報が変わっています。採用する前に再計算してください",
)
_PLANNED = Text("Planned: {treatment}", "対策予定：{treatment}")
_COST = Text("Expected cost {money}", "工事費の見込み {money}")
_CHOSEN_FOR = Text("Reason: {reason}", "選定理由：{reason}")
_LATE = Text("The plan misses its deadline", "計画では措置期限を超過")
_RESTRICT = Text(
    "Restrict or close it until it is mended.", "措置までの間、通行規制または通行止めが必要です。"
)
_UNPLANNED = Text("Left out of the plan", "計画対象外")


def plan_title(plan: StoredPlan) -> Text:
    """Return a plan's title, or else its number."""
    title = plan.settings.get("title")
    return Text(title) if title else Text(f"Plan {plan.id}", f"計画 {plan.id}")


def solved_data(database: Database, plan: StoredPlan, lang: Language) -> dict[str, Any]:
    """Return a plan's latest results as `solve --json` gives them. Do not change them."""
    return _solved_data(database, (plan.id, plan.solves, plan.solved_at, plan.stock), lang)


@lru_cache(maxsize=2)
def _solved_data(database: Database, solve: tuple[Any, ...], lang: Language) -> dict[str, Any]:
    return json.loads(plans.plan_file(database, solve[0], f"{lang}.json"))


def stock_has_changed(database: Database, plan: StoredPlan) -> bool:
    """Return whether a bridge's class, size or importance has changed since a plan was solved."""
    from spansage.planning.sources import stock_fingerprint  # slow to load

    return bool(plan.solved_at) and plan.stock != stock_fingerprint(database)


def adopt_plan(database: Database, plan: StoredPlan, by: str) -> None:
    """Put a plan in force. Raise Conflict unless it rests on today's settings and bridges."""
    if not plan.is_current:
        raise Conflict(_NOT_SOLVED)
    if stock_has_changed(database, plan):
        raise Conflict(_STOCK_CHANGED)
    en, ja = (solved_data(database, plan, lang)["results"] for lang in LANGUAGES)
    labels = {
        name: {"label": Text(each["label"], ja["treatments"][name]["label"])}
        for name, each in en["treatments"].items()
    }
    words = PlanWords(en | {"treatments": labels, "currency": Text(en["currency"], ja["currency"])})
    entries = {row["bridge_id"]: list(_entries(words, row)) for row in en["bridges"]}
    for row in en["unplanned"]:
        why = say.WHY_UNPLANNED[row["reason"]]
        entries[row["bridge_id"]] = [_entry(row, words.year(0), _UNPLANNED, why)]
    plans.adopt(database, plan, by, entries)


def _entries(words: PlanWords, row: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if row["missed"]:
        why = say.WHY_MISSED[row["missed"]]
        yield _entry(row, words.year(row["due_year"]), _LATE, why, _RESTRICT)
    if row["treatment"]:
        title = _PLANNED.format(treatment=words.treatment(row["treatment"]))
        cost = _COST.format(money=words.money(row["cost"]))
        why = _CHOSEN_FOR.format(reason=say.REASONS[row["reason"]])
        yield _entry(row, words.year(row["year"]), title, cost, why)


def _entry(row: dict[str, Any], year: int | None, *texts: Text) -> dict[str, Any]:
    return {"id": row["id"], "year": year, "texts": list(map(asdict, texts))}


def planned_events(database: Database, bridge_id: int) -> Iterator[Event]:
    """Yield what the plan in force has for a bridge, as entries of its timeline."""
    number, entries = plans.entries_in_force(database, bridge_id) or (0, [])
    for entry in entries:
        title, *details = (Text(**text) for text in entry["texts"])
        details.append(plan_title(plans.get_plan(database, number)))
        link = f"/plans/{number}/bridges?{urlencode({'show': 'all', 'q': entry['id']})}"
        yield Event("planned", PartialDate(entry["year"]), title, details, link=link)
