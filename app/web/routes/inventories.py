"""Uploading an inventory, going through its results, and opening a bridge's explanation."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Any, Literal
from urllib.parse import urlencode

from fastapi import APIRouter, File, Form, HTTPException, Response, UploadFile
from fastapi.responses import HTMLResponse

from spansage.engine.errors import InputError, quote
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.render.diagnosis_report import appendix_switch, report_html
from spansage.storage.batches import delete_batch, get_batch, has_batch_register
from spansage.storage.errors import NotFound
from spansage.web.column_matching import (
    HeldUpload,
    held_upload,
    held_uploads,
    hold_upload,
)
from spansage.web.import_page import import_page
from spansage.web.pages import Inspector, RequestContext, download, redirect
from spansage.web.uploads import uploaded_file

if TYPE_CHECKING:
    from spansage.io.formats.plain import MappingFile

router = APIRouter(prefix="/inventories", include_in_schema=False)

MAPPING_ENDINGS = (".yaml", ".yml")
MAX_MAPPING_MB, MAX_OFFICES_SHOWN = 1, 30
_MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
    "geojson": "application/geo+json",
}


@router.get("")
def inventories(context: Inspector) -> Response:
    """Show the page on which tables come in."""
    return import_page(context)


@router.post("")
def upload(
    context: Inspector,
    files: list[UploadFile],
    kb: Annotated[str, Form()] = "",
    mapping: Annotated[UploadFile | None, File()] = None,
) -> Response:
    """Store the uploaded files as an inventory, and go to its results or to matching columns."""
    try:
        held = hold_upload(context, files)
        held.kb_name, held.kb = kb, context.registry.for_diagnosis(kb) if kb else None
        if mapping and mapping.filename:
            with uploaded_file(mapping, MAPPING_ENDINGS, MAX_MAPPING_MB) as path:
                return _diagnose(context, held, path)
        return _diagnose(context, held, held.mapping(context.database))
    except InputError as error:
        return import_page(context, 422, problem=error.describe(context.lang), chosen=kb)


@router.post("/matched")
def matched(context: Inspector, upload: str) -> Response:
    """Store a held upload as an inventory, now that its columns are matched."""
    held = held_upload(context, upload)
    try:
        return _diagnose(context, held, held.mapping(context.database))
    except InputError as error:
        problem = error.describe(context.lang)
        return import_page(context, 422, problem=problem, matching=_matching_address(held))


def _matching_address(held: HeldUpload) -> str | None:
    if held.matcher.table is None:
        return None
    return held.matching_address("/inventories/matched", post=True)


def _diagnose(context: RequestContext, held: HeldUpload, mapping: "Path | MappingFile") -> Response:
    from spansage.inventory.inputs.reading import Inventory, kb_for
    from spansage.inventory.register import read_register
    from spansage.inventory.uploaded import add_batch, keep_register

    registry, database = context.registry, context.database
    with held.naming_files():
        kb = held.kb or registry.for_diagnosis(kb_for(held.paths, mapping) or registry.default)
        try:
            inventory = Inventory(held.paths, kb, mapping, bare_names=True)
        except InputError:
            if isinstance(mapping, Path) or not held.needs_matching(database):
                raise
            return redirect(_matching_address(held) or "/inventories")
        if (
            inventory.lacks_classes
            and not isinstance(mapping, Path)
            and held.needs_matching(database)
        ):
            return redirect(_matching_address(held) or "/inventories")
        held.inventory = add_batch(database, inventory, held.name, context.user.name)
    with suppress(InputError):  # a table without ids or names has no bridges to keep
        register = read_register(held.paths, inventory.mapping, bare_names=True, lang=context.lang)
        keep_register(database, held.inventory, register)
    return redirect(f"/inventories/{held.inventory}")


def _written(name: str, write: Callable[[Path], None]) -> Response:
    ending = name.rpartition(".")[2]
    with TemporaryDirectory(prefix="spansage-") as folder:
        path = Path(folder, f"download.{ending}")
        write(path)
        return download(path.read_bytes(), name, _MEDIA_TYPES[ending])


@router.get("/template")
def template(context: Inspector, kb: str) -> Response:
    """Download a blank sheet for a knowledge base."""
    from spansage.inventory.outputs.template import write_inventory_template

    knowledge = context.app_state.registry.get(kb)
    return _written(
        f"{kb}.xlsx", lambda path: write_inventory_template(path, knowledge, context.lang)
    )


@router.get("/{number}")
def results(
    context: Inspector, number: int, group: str = "", q: str = "", sort: str = "rank", page: int = 1
) -> Response:
    """Show a page of an inventory's results."""
    from spansage.inventory.outputs import owners, summary
    from spansage.inventory.outputs.listing import listing
    from spansage.inventory.uploaded import load_batch

    entry, batch = (
        get_batch(context.database, number),
        load_batch(context.database, number, context.lang),
    )
    held = [each for each in held_uploads(context) if each.inventory == number]
    view = {"group": group, "q": q, "sort": sort}
    return context.page(
        "inventories/results.html",
        entry=entry,
        kb=batch.kb,
        view=view,
        address=lambda **changes: "?" + urlencode({k: v for k, v in (view | changes).items() if v}),
        listing=listing(batch, group=group, search=q, sort=sort, page=page),
        counts=summary.counted_groups(batch),
        outcome=summary.outcome,
        alarms=summary.alarms,
        importance=owners.importance,
        tables=list(owners.register_blocks(batch, MAX_OFFICES_SHOWN)),
        notice=summary.notice(batch),
        has_opinion="severe_probability" in batch.results.columns,
        has_positions="latitude" in batch.results.columns,
        can_keep=has_batch_register(context.database, number),
        matching=_matching_address(held[0]) if held else None,
        warnings=[*batch.account.warnings(batch.kb), *(n.text for n in summary.warnings(batch))],
        remarks=[*batch.account.remarks(), *summary.unmatched_columns(batch)],
    )


@router.get("/{number}/results.{ending}")
def results_file(
    context: Inspector, number: int, ending: Literal["csv", "xlsx", "html", "geojson"]
) -> Response:
    """Download an inventory's results."""
    from spansage.inventory.outputs.files import write_results
    from spansage.inventory.uploaded import load_batch

    name = f"{get_batch(context.database, number).name.partition('.')[0]}_results.{ending}"
    batch = load_batch(context.database, number, context.lang)
    return _written(name, lambda path: write_results(path, batch, context.lang))


def _diagnosed(
    context: RequestContext, number: int, position: int, member: str = ""
) -> tuple[Diagnosis, KnowledgeBase, dict[str, Any]]:
    from spansage.inventory.explaining import explain_member_of_row, explain_row
    from spansage.inventory.outputs.summary import alarms
    from spansage.inventory.uploaded import load_batch, load_batch_rows

    batch = load_batch(context.database, number, context.lang)
    rows = load_batch_rows(context.database, number)
    if not 0 <= position < rows.findings.count:
        raise NotFound(
            Text(f"inventory {number} has no such row", f"一覧表 {number} にその行はありません")
        )
    row, answers = batch.results.row(position, named=True), rows.answers(position)
    if row["status"] == "not_a_bridge" or (row["error"] and not (answers or row["class"])):
        message = Text("{id} was not diagnosed: {cause}", "{id} は診断していません：{cause}")
        raise InputError(message.format(id=quote(row["id"]), cause=row["error"] or row["reason"]))
    about = rows.about.row(position, named=True) | {"alarms": list(alarms(batch.kb, row))}
    if member:
        return explain_member_of_row(batch.kb, answers, row, member), batch.kb, about
    return explain_row(batch.kb, answers, row), batch.kb, about


@router.get("/{number}/rows/{position}")
def explanation(context: Inspector, number: int, position: int, member: str = "") -> Response:
    """Show the diagnosis of one row, or of one of its members."""
    result, kb, about = _diagnosed(context, number, position, member)
    entry = get_batch(context.database, number)
    values = {
        "entry": entry,
        "result": result,
        "kb": kb,
        "about": about,
        "member": member,
        "position": position,
    }
    return context.page("inventories/bridge.html", **values)


@router.get("/{number}/rows/{position}/report")
def report(context: Inspector, number: int, position: int, appendix: bool = False) -> Response:
    """Show the printable report of one row."""
    from spansage.consultation.identity import BridgeIdentity

    result, kb, about = _diagnosed(context, number, position)
    known = about.get("particulars") or {}
    heading = BridgeIdentity(**{n: known.get(n) for n in ("route", "location", "owner")}).heading()
    switch_to = appendix_switch(appendix, context.lang)
    return HTMLResponse(
        report_html(
            result, context.lang, kb, particulars=heading, appendix=appendix, switch_to=switch_to
        )
    )


@router.post("/{number}/delete")
def delete(context: Inspector, number: int) -> Response:
    """Delete an inventory, if the user uploaded it or is an author."""
    if get_batch(context.database, number).by != context.user.name and not context.user.has_role(
        "author"
    ):
        raise HTTPException(
            403,
            Text(
                "only its uploader or an author may delete an inventory",
                "一覧表を削除できるのは、アップロードした本人か知識ベースの編集者だけです",
            ),
        )
    delete_batch(context.database, number)
    return redirect("/inventories")
