"""Changes to what is kept of a whole bridge: its particulars, its work and its listed records."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from spansage.engine.language.maintenance import WorkKind
from spansage.stock.particulars import correct_particulars
from spansage.storage.records.bridges import get_bridge
from spansage.storage.stock import records
from spansage.storage.stock.particulars import set_retired
from spansage.web.forms import FormDate, FormText, Typed
from spansage.web.pages import Author, Inspector, redirect

router = APIRouter(prefix="/bridges/{number}")


@router.post("/particulars")
def edit_particulars(context: Inspector, number: int, typed: Typed) -> Response:
    """Correct a bridge's particulars."""
    correct_particulars(context.database, number, typed)
    return redirect(f"/bridges/{number}")


@router.post("/work")
def record_work(
    context: Inspector,
    number: int,
    kind: Annotated[WorkKind, Form()],
    done_on: FormDate,
    work: FormText = "",
) -> Response:
    """Record work on the whole bridge."""
    records.add_work(context.database, number, kind, work, done_on, context.user.name)
    return redirect(f"/bridges/{number}")


@router.post("/work/{work}/delete")
def withdraw_work(context: Author, number: int, work: int) -> Response:
    """Withdraw a record of work."""
    records.withdraw_work(context.database, number, work, context.user.name)
    return redirect(f"/bridges/{number}")


@router.post("/records/{record}/confirm")
def confirm_record(context: Author, number: int, record: int) -> Response:
    """Let a recorded inspection lift what earlier consultations found."""
    records.confirm_inspection(context.database, number, record, context.user.name)
    return redirect(f"/bridges/{number}")


@router.post("/records/{record}/delete")
def withdraw_record(context: Author, number: int, record: int) -> Response:
    """Withdraw a recorded inspection that is wrong."""
    records.withdraw_inspection(context.database, number, record, context.user.name)
    return redirect(f"/bridges/{number}")


@router.post("/retire")
def retire(context: Author, number: int, retired: Annotated[bool, Form()]) -> Response:
    """Take a bridge out of the stock, or put it back."""
    set_retired(context.database, get_bridge(context.database, number).id, retired)
    return redirect(f"/bridges/{number}")
