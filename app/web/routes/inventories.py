"""Uploading an inventory, going through its results, and opening a bridge's explanation."""

import sqlite3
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
from spansage.storage.errors import NotFound
from spansage.web.pages import Inspector, NavigationLink, RequestContext, download, redirect
from spansage.web.uploads import uploaded_file

router = APIRouter(prefix="/inventories", include_in_schema=False)
NAVIGATION = [NavigationLink(Text("Inventories", "一括診断"), "/inventories", order=20)]

TABLE_ENDINGS = (
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xls",
    ".json",
    ".geojson",
    ".parquet",
    ".xml",
    ".gz",
    ".zip",
)
MAPPING_ENDINGS = (".yaml", ".yml")
MAX_FILES, MAX_TABLE_MB, MAX_MAPPING_MB = 120, 350, 1
_MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
}
_LISTED = "SELECT id, name, kb_name, kb_hash, by, at, row_count FROM batches"


def _entry(visit: RequestContext, number: int) -> sqlite3.Row:
    return visit.database.row(f"inventory {number}", f"{_LISTED} WHERE id = ?", number)


def _front_page(visit: RequestContext, status: int = 200, **values: Any) -> Response:
    registry = visit.site.registry
    return visit.page(
        "inventories/list.html",
        status,
        entries=visit.database.rows(f"{_LISTED} ORDER BY id DESC"),
        kbs={name: registry.get(name).main.title or name for name in registry.names()},
        endings=",".join(TABLE_ENDINGS),
        **{"problem": None, "chosen": ""} | values,
    )


@router.get("")
def inventories(visit: Inspector) -> Response:
    return _front_page(visit)


@router.post("")
def upload(
    visit: Inspector,
    files: list[UploadFile],
    kb: Annotated[str, Form()] = "",
    mapping: Annotated[UploadFile | None, File()] = None,
) -> Response:
    try:
        number = _add(visit, files, kb, mapping if mapping and mapping.filename else None)
    except InputError as error:
        return _front_page(visit, 422, problem=str(error), chosen=kb)
    return redirect(f"/inventories/{number}")


def _add(
    visit: RequestContext, files: list[UploadFile], kb: str, mapping: UploadFile | None
) -> int:
    from spansage.inventory.reading import Inventory, suitable_kb
    from spansage.inventory.uploaded import add_batch

    if len(files) > MAX_FILES:
        raise InputError(f"upload at most {MAX_FILES} files at once")
    with ExitStack() as stack:
        paths = [stack.enter_context(uploaded_file(f, TABLE_ENDINGS, MAX_TABLE_MB)) for f in files]
        mapping_path = None
        if mapping:
            mapping_path = stack.enter_context(
                uploaded_file(mapping, MAPPING_ENDINGS, MAX_MAPPING_MB)
            )
        registry = visit.site.registry
        knowledge = registry.get(kb or suitable_kb(paths) or registry.default)
        inventory = Inventory(paths, knowledge, mapping_path, bare_names=True)
        name = ", ".join(path.name for path in paths)
        return add_batch(visit.database, inventory, name, visit.user.name)


def _written(name: str, write: Callable[[Path], None]) -> Response:
    ending = name.rpartition(".")[2]
    with TemporaryDirectory(prefix="spansage-") as folder:
        path = Path(folder, f"download.{ending}")
        write(path)
        return download(path.read_bytes(), name, _MEDIA_TYPES[ending])


@router.get("/template")
def template(visit: Inspector, kb: str) -> Response:
    from spansage.inventory.outputs.template import write_template

    knowledge = visit.site.registry.get(kb)
    return _written(f"{kb}.xlsx", lambda path: write_template(path, knowledge, visit.lang))


@router.get("/{number}")
def results(
    visit: Inspector, number: int, group: str = "", q: str = "", sort: str = "rank", page: int = 1
) -> Response:
    from spansage.inventory.outputs import summary
    from spansage.inventory.outputs.listing import listing
    from spansage.inventory.uploaded import load_batch

    entry, batch = _entry(visit, number), load_batch(visit.database, number, visit.lang)
    view = {"group": group, "q": q, "sort": sort}
    return visit.page(
        "inventories/results.html",
        entry=entry,
        kb=batch.kb,
        view=view,
        address=lambda **changes: "?" + urlencode({k: v for k, v in (view | changes).items() if v}),
        listing=listing(batch, group=group, search=q, sort=sort, page=page),
        counts=summary.counted_groups(batch),
        outcome=summary.outcome,
        warnings=[*batch.account.warnings(batch.kb), *(n.text for n in summary.warnings(batch))],
        remarks=[*batch.account.remarks(), *summary.unmatched_columns(batch)],
    )


@router.get("/{number}/results.{ending}")
def results_file(visit: Inspector, number: int, ending: Literal["csv", "xlsx", "html"]) -> Response:
    from spansage.inventory.outputs.files import write_results
    from spansage.inventory.uploaded import load_batch

    name = f"{_entry(visit, number)['name'].partition('.')[0]}_results.{ending}"
    batch = load_batch(visit.database, number, visit.lang)
    return _written(name, lambda path: write_results(path, batch, visit.lang))


def _diagnosed(
    visit: RequestContext, number: int, position: int
) -> tuple[Diagnosis, KnowledgeBase, dict[str, Any]]:
    from spansage.inventory.explaining import explain_row
    from spansage.inventory.uploaded import load_batch, load_batch_rows

    batch, rows = (
        load_batch(visit.database, number, visit.lang),
        load_batch_rows(visit.database, number),
    )
    if not 0 <= position < rows.findings.count:
        raise NotFound(f"inventory {number} has no such row")
    row, answers = batch.results.row(position, named=True), rows.answers(position)
    if row["status"] == "not_a_bridge" or (row["error"] and not (answers or row["class"])):
        raise InputError(f"{quote(row['id'])} was not diagnosed: {row['error'] or row['reason']}")
    return explain_row(batch.kb, answers, row), batch.kb, rows.about.row(position, named=True)


@router.get("/{number}/rows/{position}")
def explanation(visit: Inspector, number: int, position: int) -> Response:
    result, kb, about = _diagnosed(visit, number, position)
    entry = _entry(visit, number)
    return visit.page("inventories/bridge.html", entry=entry, result=result, kb=kb, about=about)


@router.get("/{number}/rows/{position}/report")
def report(visit: Inspector, number: int, position: int) -> Response:
    result, kb, _ = _diagnosed(visit, number, position)
    return HTMLResponse(report_html(result, visit.lang, kb))


@router.post("/{number}/delete")
def delete(visit: Inspector, number: int) -> Response:
    if _entry(visit, number)["by"] != visit.user.name and not visit.user.has_role("author"):
        raise HTTPException(403, "only its uploader or an author may delete an inventory")
    with visit.database.write() as connection:
        connection.execute("DELETE FROM batches WHERE id = ?", (number,))
    return redirect("/inventories")
