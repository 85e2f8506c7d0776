"""Importing an owner's register: choosing it, seeing what it changes, and undoing it."""

from datetime import date
from typing import TYPE_CHECKING

from fastapi import APIRouter, Response, UploadFile

from spansage.demo.register import town_register
from spansage.stock import words
from spansage.storage.stock.imports import undo_import
from spansage.web.forms import FormText
from spansage.web.import_page import import_page
from spansage.web.pages import Author, RequestContext, download, redirect

if TYPE_CHECKING:
    from spansage.inventory.register import Register

router = APIRouter(prefix="/imports")


@router.get("")
def imports(context: Author, deleted: int = -1, restored: int = 0, kept: int = 0) -> Response:
    """Show the form and the earlier imports, with the outcome of an undo."""
    undone = deleted >= 0 and words.UNDONE.format(deleted=deleted, restored=restored, kept=kept)
    return import_page(context, undone=undone)


@router.get("/example.csv")
def example(context: Author) -> Response:
    """Download a synthetic register to try."""
    return download(town_register(date.today()), "synthetic.csv", "text/csv")


@router.post("")
def upload_list(context: Author, files: list[UploadFile]) -> Response:
    """Hold the files, and go to their preview, or first to matching their columns."""
    from spansage.web.column_matching import hold_upload

    upload = hold_upload(context, files)
    if upload.needs_matching(context.database):
        return redirect(upload.matching_address("/imports/preview"))
    return redirect(f"/imports/preview?upload={upload.token}")


def _read(
    context: RequestContext, token: str, inventory: int | None
) -> tuple[str, "Register", str]:
    """Return a list's name, its rows, and the address at which its columns are matched."""
    from spansage.web.column_matching import held_upload
    from spansage.web.stock.uploads import uploaded_register

    database = context.database
    if inventory is not None:
        from spansage.inventory.uploaded import stored_register
        from spansage.storage.batches import get_batch

        return get_batch(database, inventory).name, stored_register(database, inventory), ""
    upload = held_upload(context, token)
    listed = uploaded_register(context, upload)
    return upload.name, listed, upload.matching_address("/imports/preview")


@router.get("/preview")
def preview(context: Author, upload: str = "", inventory: int | None = None) -> Response:
    """Show what is new, changed and gone. Nothing is written."""
    from spansage.stock.importing import preview_import
    from spansage.stock.preview import TITLE, notices, preview_tables, reading_notes

    name, listed, matching = _read(context, upload, inventory)
    plan = preview_import(context.database, listed.bridges)
    return context.page(
        "stock/preview.html",
        title=TITLE,
        name=name,
        rows=listed.bridges.height,
        plan=plan,
        notices=notices(plan, listed),
        tables=preview_tables(plan, listed),
        notes=reading_notes(listed),
        matching=matching,
        source={"upload": upload} if inventory is None else {"inventory": inventory},
        stock=words,
    )


@router.post("/preview")
def accept(
    context: Author, digest: FormText, upload: str = "", inventory: int | None = None
) -> Response:
    """Import the list, if it still does what its preview showed."""
    from spansage.stock.importing import import_register

    name, listed, _ = _read(context, upload, inventory)
    import_register(context.database, listed.bridges, name, context.user.name, digest)
    return redirect("/")


@router.post("/{number}/undo")
def undo(context: Author, number: int) -> Response:
    """Undo the latest import."""
    undone = undo_import(context.database, number, context.user.name)
    return redirect("/imports?deleted={}&restored={}&kept={}".format(*undone))
