"""The HTTP API: programmes of work for the tracked bridges."""

from typing import Literal

from fastapi import Response
from pydantic import BaseModel, Field

from spansage.engine.text import Language
from spansage.planning import adopting
from spansage.planning.runner import plan_runner
from spansage.planning.settings import PlanSettings
from spansage.storage.records import plans
from spansage.storage.records.plans import StoredPlan
from spansage.web.api.models import api_router
from spansage.web.pages import Author, Inspector, RequestContext, download

router = api_router("/api/plans", "plans")

FileEnding = Literal["html", "xlsx", "json"]
_MEDIA_TYPES = {
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}


class PlanView(BaseModel):
    """A plan's settings, and how far it has come. Its results are in its files."""

    id: int
    settings: PlanSettings
    status: Literal["unsolved", "solving", "failed", "solved", "adopted"]
    step: str | None = Field(description="While it is being solved.")
    failure: str | None
    solved_at: str | None
    adopted_by: str | None
    adopted_at: str | None


def _view(context: RequestContext, number: int) -> PlanView:
    step = plan_runner(context.database).step(number)  # first, as solving may end meanwhile
    plan = plans.get_plan(context.database, number)
    statuses = {
        "adopted": plan.adopted_at,
        "solving": step,
        "failed": plan.failure,
        "solved": plan.is_current,
    }
    status = next((name for name, applies in statuses.items() if applies), "unsolved")
    failure = plan.failure[context.lang] or None
    return PlanView.model_validate(
        vars(plan) | {"status": status, "step": step, "failure": failure}
    )


def _own(context: RequestContext, number: int) -> StoredPlan:
    plan = plans.get_plan(context.database, number)
    context.check_may_change(plan.made_by)
    return plan


def _solve(context: RequestContext, plan: StoredPlan) -> PlanView:
    plan_runner(context.database).submit(context.database, plan, context.app_state.studies.limits)
    return _view(context, plan.id)


def plan_download(context: RequestContext, plan: StoredPlan, ending: FileEnding) -> Response:
    """Return one of a solved plan's files, in the request's language."""
    content = plans.plan_file(context.database, plan.id, f"{context.lang}.{ending}")
    return download(content, f"plan-{plan.id}.{ending}", _MEDIA_TYPES[ending])


@router.get("")
def list_plans(context: Inspector, lang: Language = "en") -> list[PlanView]:
    """Return the plans, the newest first."""
    return [_view(context, plan.id) for plan in plans.list_plans(context.database)]


@router.post("", status_code=202)
def create_plan(context: Inspector, settings: PlanSettings, lang: Language = "en") -> PlanView:
    """Store a plan of the tracked bridges, and start solving it."""
    settings.study()
    return _solve(
        context, plans.add_plan(context.database, settings.model_dump(), context.user.name)
    )


@router.get("/{number}")
def get_plan(context: Inspector, number: int, lang: Language = "en") -> PlanView:
    """Return a plan. Ask again while its status is "solving"."""
    return _view(context, number)


@router.put("/{number}", status_code=202)
def change_plan(
    context: Inspector, number: int, settings: PlanSettings, lang: Language = "en"
) -> PlanView:
    """Replace a plan's settings, and solve it again on the bridges as they now are."""
    plan = _own(context, number)
    settings.study()
    return _solve(context, plans.save_settings(context.database, plan, settings.model_dump()))


@router.delete("/{number}", status_code=204)
def delete_plan(context: Inspector, number: int) -> None:
    """Delete a plan that is not adopted."""
    plans.remove_plan(context.database, _own(context, number))
    plan_runner(context.database).cancel(number)


@router.get(
    "/{number}/plan.{ending}",
    response_class=Response,
    responses={200: {"content": {media_type: {} for media_type in _MEDIA_TYPES.values()}}},
)
def plan_results(
    context: Inspector, number: int, ending: FileEnding, lang: Language = "en"
) -> Response:
    """Return the latest results, as the report, the workbook or the JSON of `spansage solve`."""
    return plan_download(context, plans.get_plan(context.database, number), ending)


@router.put("/{number}/adoption")
def adopt_plan(context: Author, number: int, lang: Language = "en") -> PlanView:
    """Adopt a solved plan, which puts its jobs in the bridges' timelines. Authors only."""
    adopting.adopt_plan(
        context.database, plans.get_plan(context.database, number), context.user.name
    )
    return _view(context, number)


@router.delete("/{number}/adoption")
def withdraw_plan(context: Author, number: int, lang: Language = "en") -> PlanView:
    """Take an adopted plan out of force. Authors only."""
    plans.withdraw(context.database, plans.get_plan(context.database, number).id)
    return _view(context, number)
