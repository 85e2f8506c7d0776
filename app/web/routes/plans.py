"""Programmes of work: setting a budget, seeing the plan, pinning jobs, and adopting it."""

import json
from collections.abc import Mapping
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Query, Response
from markupsafe import Markup

from spansage.engine.errors import InputError, error_text
from spansage.engine.text import Text
from spansage.planning import adopting, listing
from spansage.planning.runner import STEPS, plan_runner
from spansage.planning.settings import PlanSettings
from spansage.solvers.planning.programme.report import words
from spansage.storage.records import plans
from spansage.storage.records.plans import StoredPlan
from spansage.web import plan_forms
from spansage.web.api.plans import FileEnding, plan_download
from spansage.web.forms import FormInt, Typed
from spansage.web.pages import Author, Inspector, NavigationLink, RequestContext, redirect
from spansage.web.stock import tiles
from spansage.web.stock.queries import Zoom

router = APIRouter(prefix="/plans")
NAVIGATION = [NavigationLink(Text("Plans", "修繕計画"), "/plans", order=25)]
BRIDGE_EVENTS = [adopting.planned_events]

ROWS_ON_A_PAGE = 50


def _plan(context: Inspector, number: int) -> StoredPlan:
    return plans.get_plan(context.database, number)


def _own_plan(context: Inspector, number: int) -> StoredPlan:
    plan = plans.get_plan(context.database, number)
    context.check_may_change(plan.made_by)
    return plan


AnyPlan = Annotated[StoredPlan, Depends(_plan)]
OwnPlan = Annotated[StoredPlan, Depends(_own_plan)]


def _form_values(
    context: RequestContext, typed: Mapping[str, str], problem: Text
) -> dict[str, Any]:
    from spansage.stock.table import stock_table  # slow to load

    stock = stock_table(context.database)
    return {
        "typed": typed,
        "problem": problem,
        "labels": plan_forms.LABELS | plan_forms.REPORT_LABELS,
        "offices": stock["office"].drop_nulls().unique().sort().to_list(),
        "bridge_count": stock.height,
    }


def _shipped_costs(context: RequestContext) -> str:
    from spansage.planning.sources import shipped_costs  # slow to load

    return shipped_costs(context.database)


def _list_page(context: RequestContext, typed: Mapping[str, str], problem: Text) -> Response:
    database = context.database
    return context.page(
        "plans/list.html",
        422 if problem else 200,
        plans=plans.list_plans(database),
        in_force=plans.plans_in_force(database),
        runner=plan_runner(database),
        title_of=adopting.plan_title,
        **_form_values(context, typed, problem),
    )


def _plan_page(context: RequestContext, plan: StoredPlan, tab: str, **values: Any) -> Response:
    database, user = context.database, context.user
    step = plan_runner(database).step(plan.id)
    plan = plans.get_plan(database, plan.id)  # it may just have been solved
    data = adopting.solved_data(database, plan, context.lang) if plan.solved_at else None
    page = (tiles.map_page if tab == "map" else RequestContext.page)(
        context,
        f"plans/{tab}.html",
        plan=plan,
        tab=tab,
        title=adopting.plan_title(plan),
        data=data,
        shown=data and words.PlanWords(data["results"]),
        terms=words,
        step=step,
        steps=STEPS,
        is_stale=adopting.stock_has_changed(database, plan),
        is_replaced=bool(plan.adopted_at) and plan.id not in plans.plans_in_force(database),
        may_change=not plan.adopted_at and (plan.made_by == user.name or user.has_role("author")),
        **values,
    )
    page.status_code = 422 if values.get("problem") else 200
    return page


@router.get("")
def list_page(context: Inspector) -> Response:
    """List the plans, with the form for a new one."""
    return _list_page(context, plan_forms.new_fields(_shipped_costs(context)), Text())


@router.post("")
def create(context: Inspector, typed: Typed) -> Response:
    """Store a new plan, and start solving it."""
    try:
        settings = plan_forms.read_fields(typed, {})
    except InputError as error:
        return _list_page(context, typed, error_text(error))
    return _solve(
        context, plans.add_plan(context.database, settings.model_dump(), context.user.name)
    )


def _solve(context: RequestContext, plan: StoredPlan) -> Response:
    plan_runner(context.database).submit(context.database, plan, context.app_state.studies.limits)
    return redirect(f"/plans/{plan.id}")


@router.get("/{number}")
def plan_page(context: Inspector, plan: AnyPlan) -> Response:
    """Show a plan's warnings, figures and charts."""
    parts = {}
    if plan.solved_at:
        stored = json.loads(plans.plan_file(context.database, plan.id, f"{context.lang}.page"))
        parts = {name: Markup(html) for name, html in stored.items()}  # escaped when it was made
    return _plan_page(context, plan, "overview", parts=parts)


@router.get("/{number}/progress")
def progress(context: Inspector, number: int) -> Response:
    """Show how far solving has come, or have the page reloaded when it has ended."""
    if (step := plan_runner(context.database).step(number)) is None:
        return Response(status_code=204, headers={"HX-Refresh": "true"})
    return context.page("plans/progress.html", number=number, step=step, steps=STEPS)


@router.get("/{number}/bridges")
def bridges_page(
    context: Inspector,
    plan: AnyPlan,
    show: str = "jobs",
    year: str = "",
    q: str = "",
    page: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    """List a plan's bridges, each with a form to pin or move its job."""
    rows = _rows(context, plan, show, year, q)
    return _plan_page(
        context,
        plan,
        "bridges",
        rows=rows[(page - 1) * ROWS_ON_A_PAGE : page * ROWS_ON_A_PAGE],
        count=len(rows),
        page=page,
        has_more=len(rows) > page * ROWS_ON_A_PAGE,
        chosen={"show": show, "year": year, "q": q},
        views=listing.VIEWS,
    )


def _rows(context: RequestContext, plan: StoredPlan, *selection: str) -> list[listing.Row]:
    if not plan.solved_at:
        return []
    results = adopting.solved_data(context.database, plan, context.lang)["results"]
    return listing.select_rows(words.PlanWords(results), *selection)


@router.get("/{number}/map")
def map_page(
    context: Inspector, plan: AnyPlan, show: str = "jobs", year: str = "", q: str = ""
) -> Response:
    """Show a plan's bridges on the map."""
    chosen = {"show": show, "year": year, "q": q}
    return _plan_page(context, plan, "map", chosen=chosen, views=listing.VIEWS)


@router.get("/{number}/points")
def points(
    context: Inspector,
    plan: AnyPlan,
    zoom: Zoom = 0,
    bbox: str = "",
    show: str = "jobs",
    year: str = "",
    q: str = "",
) -> dict[str, Any]:
    """Return the map's points: each bridge in its present class, with its job."""
    import polars as pl

    from spansage.stock.clusters import map_features
    from spansage.stock.table import stock_table

    shown = words.PlanWords(adopting.solved_data(context.database, plan, context.lang)["results"])
    rows = listing.select_rows(shown, show, year, q)
    notes = [(row["bridge_id"], listing.map_note(shown, row, context.lang)) for row in rows]
    frame = pl.DataFrame(notes, {"id": pl.Int64, "note": pl.String}, orient="row")
    return map_features(stock_table(context.database).join(frame, "id"), zoom, bbox)


@router.get("/{number}/settings")
def settings_page(context: Inspector, plan: AnyPlan) -> Response:
    """Show a plan's settings."""
    typed = plan_forms.fields_of(PlanSettings(**plan.settings), _shipped_costs(context))
    return _plan_page(context, plan, "settings", **_form_values(context, typed, Text()))


@router.post("/{number}/settings")
def save_settings(context: Inspector, plan: OwnPlan, typed: Typed, revision: FormInt) -> Response:
    """Change a plan's settings, and solve it again."""
    try:
        plans.check_seen(revision, plan.revision)
        settings = plan_forms.read_fields(typed, plan.settings["fixed"])
    except InputError as error:
        return _plan_page(
            context, plan, "settings", **_form_values(context, typed, error_text(error))
        )
    return _solve(context, plans.save_settings(context.database, plan, settings.model_dump()))


@router.post("/{number}/pin")
def pin(context: Inspector, plan: OwnPlan, typed: Typed) -> Response:
    """Pin a bridge's job to a year, leave the bridge out, or free it again."""
    fixed, name, year = dict(plan.settings["fixed"]), typed.get("id", ""), typed.get("pin_year")
    if typed.get("free") or not year:
        fixed.pop(name, None)
    else:
        job = {"year": year, "treatment": typed.get("treatment") or None}
        fixed[name] = {} if year == "none" else job
    settings = plan_forms.checked_settings(plan.settings | {"fixed": fixed})
    if plans.save_settings(context.database, plan, settings.model_dump()).revision > plan.revision:
        plan_runner(context.database).cancel(plan.id)
    view = {key: typed[key] for key in ("show", "year", "q", "page") if typed.get(key)}
    return redirect(f"/plans/{plan.id}/bridges?{urlencode(view)}")


@router.post("/{number}/solve")
def solve(context: Inspector, plan: OwnPlan) -> Response:
    """Solve a plan again."""
    return _solve(context, plan)


@router.post("/{number}/cancel")
def cancel(context: Inspector, plan: OwnPlan) -> Response:
    """Stop solving a plan. Its earlier results stay."""
    plan_runner(context.database).cancel(plan.id)
    return redirect(f"/plans/{plan.id}")


@router.post("/{number}/copy")
def copy(context: Inspector, plan: AnyPlan) -> Response:
    """Make a new plan with the same settings."""
    made = plans.add_plan(context.database, plan.settings, context.user.name)
    return redirect(f"/plans/{made.id}/settings")


@router.post("/{number}/adopt")
def adopt(context: Author, plan: AnyPlan, solves: FormInt) -> Response:
    """Adopt the results that the author was looking at."""
    plans.check_seen(solves, plan.solves)
    adopting.adopt_plan(context.database, plan, context.user.name)
    plan_runner(context.database).cancel(plan.id)
    return redirect(f"/plans/{plan.id}")


@router.post("/{number}/withdraw")
def withdraw(context: Author, plan: AnyPlan) -> Response:
    """Take an adopted plan out of force."""
    plans.withdraw(context.database, plan.id)
    return redirect(f"/plans/{plan.id}")


@router.post("/{number}/delete")
def delete(context: Inspector, plan: OwnPlan) -> Response:
    """Delete a plan that is not adopted."""
    plans.remove_plan(context.database, plan)
    plan_runner(context.database).cancel(plan.id)
    return redirect("/plans")


@router.get("/{number}/plan.{ending}")
def file(context: Inspector, plan: AnyPlan, ending: FileEnding) -> Response:
    """Download the report, the workbook or the JSON."""
    return plan_download(context, plan, ending)
