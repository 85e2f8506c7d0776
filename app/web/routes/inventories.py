"""Uploading an inventory, going through its results, and opening a bridge's explanation."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, Literal
from urllib.parse import urlencode

from fastapi import APIRouter, File, Form, HTTPException, Response, UploadFile
from fastapi.responses import HTMLResponse

from spansage.engine.errors import InputError, quote
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.render.diagnosis_report import report_html
from spansage.storage.batches import delete_batch, get_batch, list_batches
from spansage.storage.errors import NotFound
from spansage.web.pages import Inspector, NavigationLink, RequestContext, download, redirect
from spansage.web.uploads import uploaded_file

router = APIRouter(prefix="/inventories", include_in_schema=False)
NAVIGATION = [NavigationLink(Text("Inventories", "一括診断"), "/inventories", order=20)]

TABLE_ENDINGS = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xls", ".json"),
    *(".geojson", ".parquet", ".xml", ".gz", ".zip"),
)
MAPPING_ENDINGS = (".yaml", ".yml")
MAX_FILES, MAX_TABLE_MB, MAX_MAPPING_MB = 120, 350, 1
_MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
}


def _front_page(context: RequestContext, status: int = 200, **values: Any) -> Response:
    registry = context.app_state.registry
    return context.page(
        "inventories/list.html",
        status,
        entries=list_batches(context.database),
        kbs={name: registry.get(name).main.title or name for name in registry.for_consultations()},
        endings=",".join(TABLE_ENDINGS),
        **{"problem": None, "chosen": ""} | values,
    )


@router.get("")
def inventories(context: Inspector) -> Response:
    """Show the upload form and the uploaded inventories."""
    return _front_page(context)


@router.post("")
def upload(
    context: Inspector,
    files: list[UploadFile],
    kb: Annotated[str, Form()] = "",
    mapping: Annotated[UploadFile | None, File()] = None,
) -> Response:
    """Store the uploaded files as an inventory, and go to its results."""
    try:
        number = _add(context, files, kb, mapping if mapping and mapping.filename else None)
    except InputError as error:
        return _front_page(context, 422, problem=error.describe(context.lang), chosen=kb)
    return redirect(f"/inventories/{number}")


def _add(
    context: RequestContext, files: list[UploadFile], kb: str, mapping: UploadFile | None
) -> int:
    from spansage.inventory.inputs.reading import Inventory, kb_for
    from spansage.inventory.uploaded import add_batch

    if len(files) > MAX_FILES:
        raise InputError(
            Text(
                f"upload at most {MAX_FILES} files at once",
                f"一度にアップロードできるファイルは{MAX_FILES}個までです",
            )
        )
    with ExitStack() as stack:
        paths = [stack.enter_context(uploaded_file(f, TABLE_ENDINGS, MAX_TABLE_MB)) for f in files]
        mapping_path = None
        if mapping:
            mapping_path = stack.enter_context(
                uploaded_file(mapping, MAPPING_ENDINGS, MAX_MAPPING_MB)
            )
        registry = context.app_state.registry
        knowledge = registry.get(kb or kb_for(paths, mapping_path) or registry.default)
        inventory = Inventory(paths, knowledge, mapping_path, bare_names=True)
        name = ", ".join(path.name for path in paths)
        return add_batch(context.database, inventory, name, context.user.name)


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
    from spansage.inventory.outputs import summary
    from spansage.inventory.outputs.listing import listing
    from spansage.inventory.uploaded import load_batch

    entry, batch = (
        get_batch(context.database, number),
        load_batch(context.database, number, context.lang),
    )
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
        warnings=[*batch.account.warnings(batch.kb), *(n.text for n in summary.warnings(batch))],
        remarks=[*batch.account.remarks(), *summary.unmatched_columns(batch)],
    )


@router.get("/{number}/results.{ending}")
def results_file(
    context: Inspector, number: int, ending: Literal["csv", "xlsx", "html"]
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
    about = rows.about.row(position, named=True)
    if member:
        return explain_member_of_row(batch.kb, answers, row, member), batch.kb, about
    return explain_row(batch.kb, answers, row), batch.kb, about


@router.get("/{number}/rows/{position}")
def explanation(context: Inspector, number: int, position: int, member: str = "") -> Response:
    """Show the diagnosis of one row, or of one of its members."""
    result, kb, about = _diagnosed(context, number, position, member)
    entry = get_batch(context.database, number)
    values = {"entry": entry, "result": result, "kb": kb, "about": about, "member": member}
    return context.page("inventories/bridge.html", **values)


@router.get("/{number}/rows/{position}/report")
def report(context: Inspector, number: int, position: int) -> Response:
    """Show the printable report of one row."""
    result, kb, _ = _diagnosed(context, number, position)
    return HTMLResponse(report_html(result, context.lang, kb))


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
