"""The parameters by which a list, a map and an export choose bridges."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Literal

from fastapi import Depends, Query, Response

from spansage.stock.choices import MAX_SEARCH_LENGTH, ClassChoice, Sort, StockSelection, View
from spansage.web.pages import RequestContext, download

ExportFormat = Literal["csv", "xlsx", "geojson"]
EXPORT_MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
}


async def _selection(
    show: View = "all",
    classes: Annotated[list[ClassChoice | Literal[""]] | None, Query(alias="class")] = None,
    office: str = "",
    q: Annotated[str, Query(max_length=MAX_SEARCH_LENGTH, description="Words to find.")] = "",
    sort: Sort = "priority",
    descending: bool = False,
) -> StockSelection:
    return StockSelection(show, tuple(c for c in classes or () if c), office, q, sort, descending)


Chosen = Annotated[StockSelection, Depends(_selection)]
PageNumber = Annotated[int, Query(ge=1)]
Zoom = Annotated[float, Query(ge=0, le=22)]


def exported(context: RequestContext, selection: StockSelection, ending: ExportFormat) -> Response:
    """Return all the selected bridges as a file."""
    from spansage.stock.exports import write_stock
    from spansage.stock.selection import selected_bridges

    with TemporaryDirectory(prefix="spansage-") as folder:
        path = Path(folder, f"bridges.{ending}")
        write_stock(path, selected_bridges(context.database, selection), context.lang)
        return download(path.read_bytes(), path.name, EXPORT_MEDIA_TYPES[ending])
