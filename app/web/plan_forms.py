"""A plan's settings as the fields of a form."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from pydantic import ValidationError

from spansage.engine.errors import Fault, InputError
from spansage.engine.reading.models import validation_text
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.planning.settings import PlanSettings, parse_budget

LABELS = {
    "title": Text("Title", "計画の名称"),
    "budget": Text("Budget for each year", "年間予算"),
    "start": Text("First year", "開始年度"),
    "years": Text("Years", "計画期間（年）"),
    "horizon": Text("Compare policies over", "管理方針の比較期間"),
    "office": Text("Office", "管理事務所"),
    "target": Text("Target", "目標"),
    "costs": Text(
        "Unit costs, deterioration, deadlines and importance", "単価・劣化速度・期限・重要度"
    ),
    "fixed": Text("Pinned jobs", "固定した工事"),
}
REPORT_LABELS = {
    "owner": Text("Owner", "管理者"),
    "prepared_by": Text("Prepared by", "計画策定担当部署"),
    "advised_by": Text("Advised by", "意見を聴取した学識経験者等"),
    "purpose": Text("Purpose", "計画の目的"),
    "upkeep": Text("Routine upkeep", "日常的な維持管理"),
}


def new_fields(costs: str) -> dict[str, str]:
    """Return the fields of a new plan, which starts next year."""
    return {"start": str(date.today().year + 1), "years": "10", "horizon": "50", "costs": costs}


def fields_of(settings: PlanSettings, shipped_costs: str) -> dict[str, str]:
    """Return settings as they are shown in the form."""
    fields = {
        name: str(getattr(settings, name))
        for name in ("title", "start", "years", "horizon", "office")
    }
    fields["budget"] = "; ".join(f"{amount:,.15g}" for amount in settings.budget)
    if target := settings.target:
        share = "" if target.at_most is None else f"{100 * target.at_most:g}"
        fields |= {"target_state": target.state, "target_by": str(target.by), "target_share": share}
    return fields | settings.report | {"costs": settings.costs or shipped_costs}


def read_fields(typed: Mapping[str, str], fixed: Mapping[str, Any]) -> PlanSettings:
    """Return the settings that a form gives. Raise InputError, naming each field that is wrong."""
    data: dict[str, Any] = {name: typed.get(name, "") for name in ("title", "office")}
    data |= {
        name: normalise(typed[name]) for name in ("start", "years", "horizon") if name in typed
    }
    data["costs"] = typed.get("costs", "").replace("\r\n", "\n")
    data["report"] = {name: typed[name] for name in REPORT_LABELS if typed.get(name)}
    if typed.get("target_state") or typed.get("target_by"):
        data["target"] = {key: normalise(typed.get(f"target_{key}", "")) for key in ("state", "by")}
        if share := normalise(typed.get("target_share", "")).removesuffix("%"):
            data["target"]["at_most"] = f"{share}e-2"
    return checked_settings(
        data | {"budget": parse_budget(typed.get("budget", "")), "fixed": fixed}
    )


def checked_settings(data: Mapping[str, Any]) -> PlanSettings:
    """Return valid settings. Raise InputError, naming each field that is wrong."""
    try:
        settings = PlanSettings(**data)
    except ValidationError as error:
        raise InputError(_fault(detail) for detail in error.errors()) from None
    settings.study()
    return settings


def _fault(detail: Any) -> Fault:
    name = str(detail["loc"][0])
    return Fault(LABELS.get(name, Text(name)) + Text(": ", "：") + validation_text(detail))
