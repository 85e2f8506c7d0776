"""Sending a panel of engineers the same cases to score, and watching their answers come in."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.storage.records import panels
from spansage.storage.records.bridges import one_line
from spansage.storage.records.consultations import get_consultation, list_consultations
from spansage.storage.users import list_users
from spansage.web.forms import FormText
from spansage.web.pages import Author, Inspector, redirect

router = APIRouter(prefix="/panels")
MAX_EXPERTS, MAX_CASES, MAX_NAME_LENGTH = 50, 200, 100

_SIZE = Text(
    f"a panel needs 1 to {MAX_EXPERTS} engineers and 1 to {MAX_CASES} cases",
    f"回答者は1〜{MAX_EXPERTS}人、事例は1〜{MAX_CASES}件としてください",
)
_NO_ACCOUNT = Text("{name} has no account here", "{name} のアカウントはありません")
_UNFINISHED = Text("the consultation of {name} is not finished", "{name} の診断は完了していません")


@router.get("/new")
def new_panel(context: Author) -> Response:
    """Show the finished consultations, and the people who can be asked."""
    finished = [r for r in reversed(list_consultations(context.database)) if r.summary.finished]
    users = [user.name for user in list_users(context.database)]
    return context.page("training/new_panel.html", records=finished[: 2 * MAX_CASES], users=users)


@router.post("")
def create(
    context: Author,
    title: FormText,
    experts: Annotated[list[str], Form()] = [],  # noqa: B006 (FastAPI copies it)
    cases: Annotated[list[int], Form()] = [],  # noqa: B006
) -> Response:
    """Start a panel. With accounts its engineers are users, and without them any names."""
    database = context.database
    users = [user.name for user in list_users(database)]
    lines = (line for text in experts for line in text.splitlines() if line.strip())
    names = list(dict.fromkeys(n if users else normalise(n)[:MAX_NAME_LENGTH] for n in lines))
    if not (0 < len(names) <= MAX_EXPERTS and 0 < len(cases) <= MAX_CASES):
        raise InputError(_SIZE)
    if strangers := [name for name in names if users and name not in users]:
        raise InputError(_NO_ACCOUNT.format(name=quote(strangers[0])))
    for record in (get_consultation(database, number) for number in cases):
        if not record.summary.finished:
            raise InputError(_UNFINISHED.format(name=quote(record.case_id)))
    title = one_line(title, Text("the title", "表題"))
    return redirect(f"/panels/{panels.add_panel(database, title, names, cases, context.user.name)}")


@router.get("/{number}")
def show(context: Inspector, number: int, expert: str = "") -> Response:
    """Show an engineer their cases, and an author who has answered. No score is shown."""
    panel = panels.get_panel(context.database, number)
    me = context.user.name or expert
    return context.page(
        "training/panel.html",
        panel=panel,
        records=[get_consultation(context.database, case) for case in panel.consultations],
        me=me if me in panel.experts else None,
        is_watching=context.user.has_role("author") and not expert,
    )


@router.post("/{number}/delete")
def delete(context: Author, number: int) -> Response:
    """End a panel. Its scores stay."""
    panels.remove_panel(context.database, number)
    return redirect("/learning")
