"""The records to look at again, and each remark with its words marked."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Response

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.inventory.second_opinion.marking import STATUSES, finding_lines, marked_runs
from spansage.storage.batches import get_batch
from spansage.web.pages import Inspector, download

if TYPE_CHECKING:
    import polars as pl

router = APIRouter(prefix="/second-opinion", include_in_schema=False)

PAGE_ROWS = 25
EVERY_RECORD = "all"
Number = Annotated[int | None, Query(ge=0, lt=2**62)]


def _shown(records: "pl.DataFrame", kb: KnowledgeBase) -> list[dict[str, Any]]:
    """Return the records with their opinions and marked texts."""
    from spansage.inventory.second_opinion.review import opinion_reason, opinions

    shown = []
    for row, opinion in zip(records.iter_rows(named=True), opinions(records, kb), strict=True):
        grounds = opinion.grounds.findings if opinion.grounds else []
        row |= {"opinion": opinion, "runs": marked_runs(opinion.reading, grounds)}
        row |= {"lines": finding_lines(kb, opinion.reading, grounds)}
        shown.append(row | {"reason": opinion_reason(opinion, kb)})
    return shown


def _chosen(reviewed: "pl.DataFrame", group: str, search: str) -> "pl.DataFrame":
    import polars as pl

    from spansage.inventory.second_opinion.shortlist import GROUP

    if group != EVERY_RECORD:
        reviewed = reviewed.filter(pl.col(GROUP) == group if group else pl.col(GROUP).is_not_null())
    texts = pl.col("id", "name", "office", "remarks").str.contains(search.strip(), literal=True)
    return reviewed.filter(pl.any_horizontal(texts))


@router.get("")
def records(
    context: Inspector, inventory: Number = None, group: str = "", q: str = "", page: int = 1
) -> Response:
    """List the records to look at again: those of an uploaded list, or else of the stock."""
    from spansage.inventory.second_opinion import shortlist
    from spansage.web.reviewed_records import RecordSource

    source = RecordSource.of(context, inventory)
    reviewed = source.reviewed(context.lang)
    chosen = _chosen(reviewed, group, q)
    pages = max(-(-chosen.height // PAGE_ROWS), 1)
    page = min(max(page, 1), pages)
    view = {"inventory": inventory, "group": group, "q": q}
    return context.page(
        "remarks/list.html",
        entry=None if inventory is None else get_batch(context.database, inventory),
        kb=source.kb,
        view=view,
        address=lambda **changes: "?" + urlencode({k: v for k, v in (view | changes).items() if v}),
        total=reviewed.height,
        counts=shortlist.group_counts(reviewed),
        rows=_shown(chosen.slice((page - 1) * PAGE_ROWS, PAGE_ROWS), source.kb),
        paging={"count": chosen.height, "page": page, "pages": pages},
        shortlist=shortlist,
    )


@router.get("/records.csv")
def records_file(
    context: Inspector, inventory: Number = None, group: str = "", q: str = ""
) -> Response:
    """Download the records that the list shows."""
    from spansage.inventory.second_opinion.shortlist import write_shortlist
    from spansage.web.reviewed_records import RecordSource

    chosen = _chosen(RecordSource.of(context, inventory).reviewed(context.lang), group, q)
    with TemporaryDirectory(prefix="spansage-") as folder:
        write_shortlist(path := Path(folder, "second_opinion.csv"), chosen, context.lang)
        return download(path.read_bytes(), path.name, "text/csv")


@router.get("/record")
def record(
    context: Inspector, inventory: Number = None, row: Number = None, bridge: Number = None
) -> Response:
    """Show all that was read in the remark of a list's `row`, or of a tracked `bridge`."""
    from spansage.inventory.second_opinion import shortlist
    from spansage.web.reviewed_records import RecordSource

    source = RecordSource.of(context, inventory)
    found = source.record((bridge if inventory is None else row) or 0)
    return context.page(
        "remarks/record.html",
        entry=None if inventory is None else get_batch(context.database, inventory),
        kb=source.kb,
        row=_shown(found, source.kb)[0],
        statuses=STATUSES,
        shortlist=shortlist,
    )
